(** The polynomial relations between values of elementary functions, and their signs. *)

Require Import Lra.
From Horoball Require Import Numbers Signs.

(** * Exponentials and logarithms *)

Lemma exp_at_zero {x} : x = 0 -> exp x = 1. Proof. intros ->. apply exp_0. Qed.
Lemma exp_at_sum {x a b} : x = a + b -> exp x = exp a * exp b. Proof. intros ->. apply exp_plus. Qed.
Lemma exp_at_opposite {x a} : x = - a -> exp a * exp x = 1.
Proof. intros ->. rewrite <- exp_plus. apply exp_at_zero. ring. Qed.

Lemma above_exp x : above true (exp x). Proof. apply exp_pos. Qed.
Lemma exp_rises {s x y} : above s (y - x) -> above s (exp y - exp x).
Proof.
  pose proof (exp_increasing x y). destruct s; simpl; [lra |]. destruct (Req_dec x y) as [-> | ?]; lra.
Qed.
Lemma exp_above_one {s x} : above s x -> above s (exp x - 1).
Proof. intro H. rewrite <- exp_0. apply exp_rises, (above_same H). ring. Qed.
Lemma exp_below_one {s x} : above s (- x) -> above s (1 - exp x).
Proof. intro H. rewrite <- exp_0. apply exp_rises, (above_same H). ring. Qed.
Lemma exp_not_one {x} : x <> 0 -> exp x - 1 <> 0.
Proof. intros N H. apply N, exp_inv. rewrite exp_0. lra. Qed.

Lemma ln_is {x y} : exp y = x -> ln x = y. Proof. intros <-. apply ln_exp. Qed.
Lemma exp_at_ln {x} : above true x -> exp (ln x) = x. Proof. apply exp_ln. Qed.
Lemma exp_at_part_of_ln n {x y} : above true x -> IZR (Z.of_nat n) * y = ln x -> exp y ^ n = x.
Proof.
  intros P H. rewrite <- (exp_ln x P), <- H, <- INR_IZR_INZ, <- Rpower_pow by apply exp_pos.
  unfold Rpower. now rewrite ln_exp.
Qed.

Lemma ln_below_tangent x : 0 < x -> ln x <= x - 1.
Proof. intro P. pose proof (exp_ineq1_le (ln x)) as H. rewrite exp_ln in H; lra. Qed.
Lemma ln_rises {s x y} : 0 < x -> above s (y - x) -> above s (ln y - ln x).
Proof.
  pose proof (ln_increasing x y). destruct s; simpl; [lra |]. destruct (Req_dec x y) as [-> | ?]; lra.
Qed.
Lemma ln_above_zero {s x} : above s (x - 1) -> above s (ln x).
Proof. intro H. apply (above_same (ln_rises Rlt_0_1 H)). rewrite ln_1. ring. Qed.
Lemma ln_below_zero {s x} : above true x -> above s (1 - x) -> above s (- ln x).
Proof. intros P H. apply (above_same (ln_rises P H)). rewrite ln_1. ring. Qed.

(** * Roots *)

Lemma above_sqrt {s x} : above s x -> above s (sqrt x).
Proof. destruct s; [apply sqrt_lt_R0 | intros _; apply sqrt_pos]. Qed.
Lemma sqrt_relation {s x} : above s x -> sqrt x ^ 2 = x. Proof. intro H. apply pow2_sqrt, (to_nonnegative H). Qed.
Lemma sqrt_is {s x d y} : above true d -> above s y -> x * d ^ 2 = y ^ 2 -> d * sqrt x = y.
Proof.
  intros D Y%to_nonnegative H. simpl in D.
  replace x with ((y / d) ^ 2) by (apply (Rmult_eq_reg_r (d ^ 2)); [rewrite H; field | nra]; lra).
  rewrite sqrt_pow2; [field; lra |]. apply Rmult_le_pos; [easy | now apply Rlt_le, Rinv_0_lt_compat].
Qed.
Lemma exp_at_half_ln {x y} : above true x -> 2 * y = ln x -> exp y = sqrt x.
Proof. intros P H. rewrite <- (exp_at_part_of_ln 2 P H) at 1. symmetry. apply sqrt_pow2, Rlt_le, exp_pos. Qed.
Lemma abs_relation x : Rabs x = sqrt (x ^ 2). Proof. now rewrite <- sqrt_Rsqr_abs, Rsqr_pow2. Qed.

(** * Hyperbolic functions *)

Lemma sinh_relation x : sinh x = (exp x - exp (- x)) / 2. Proof. easy. Qed.
Lemma cosh_relation x : cosh x = (exp x + exp (- x)) / 2. Proof. easy. Qed.
Lemma cosh_nonzero x : cosh x <> 0. Proof. unfold cosh. pose proof (exp_pos x). pose proof (exp_pos (- x)). lra. Qed.
Lemma tanh_relation x : cosh x * tanh x = sinh x. Proof. apply quotient_relation, cosh_nonzero. Qed.
Lemma coth_relation {x} : sinh x <> 0 -> sinh x * coth x = cosh x. Proof. apply quotient_relation. Qed.

Lemma asinh_relation x : arcsinh x = ln (x + sqrt (x ^ 2 + 1)). Proof. easy. Qed.
Lemma acosh_relation x : acosh x = ln (x + sqrt (x ^ 2 - 1)). Proof. easy. Qed.
Lemma atanh_relation x : atanh x = ln ((1 + x) / (1 - x)) / 2. Proof. easy. Qed.

Lemma asinh_radicand x : above true (x ^ 2 + 1). Proof. unfold above. nra. Qed.
Lemma asinh_argument x : above true (x + sqrt (x ^ 2 + 1)).
Proof. pose proof (sqrt_relation (asinh_radicand x)). pose proof (sqrt_pos (x ^ 2 + 1)). unfold above. nra. Qed.
Lemma asinh_at_opposite {x a} : x = - a -> arcsinh x = - arcsinh a.
Proof.
  intros ->. rewrite <- (arcsinh_sinh (- arcsinh a)). f_equal. rewrite <- (sinh_arcsinh a) at 1.
  unfold sinh. rewrite Ropp_involutive. lra.
Qed.

(** * Circular functions *)

Lemma cos_at_zero {x} : x = 0 -> cos x = 1. Proof. intros ->. apply cos_0. Qed.
Lemma sin_at_zero {x} : x = 0 -> sin x = 0. Proof. intros ->. apply sin_0. Qed.
Lemma cos_at_sum {x a b} : x = a + b -> cos x = cos a * cos b - sin a * sin b. Proof. intros ->. apply cos_plus. Qed.
Lemma sin_at_sum {x a b} : x = a + b -> sin x = sin a * cos b + cos a * sin b. Proof. intros ->. apply sin_plus. Qed.
Lemma cos_at_opposite {x a} : x = - a -> cos x = cos a. Proof. intros ->. apply cos_neg. Qed.
Lemma sin_at_opposite {x a} : x = - a -> sin x = - sin a. Proof. intros ->. apply sin_neg. Qed.
Lemma sin_relation x : sin x ^ 2 = 1 - cos x ^ 2. Proof. rewrite <- !Rsqr_pow2. apply sin2. Qed.

Lemma cos_by_halves x : cos x = 1 + -2 * (sin (x / 2) * sin (x / 2)).
Proof. replace x with (2 * (x / 2)) at 1 by lra. rewrite cos_2a_sin. ring. Qed.
Lemma sin_by_thirds x : sin x = sin (x * / 3) * (3 + -4 * (sin (x * / 3) * sin (x * / 3))).
Proof.
  set (y := x * / 3). rewrite (@sin_at_sum x (2 * y) y), sin_2a, cos_2a_sin by (unfold y; lra).
  pose proof (sin_relation y) as H. apply (f_equal (Rmult (sin y))) in H. lra.
Qed.
Lemma sin_near_line x : x + - (x * x) <= sin x <= x + x * x.
Proof.
  assert (right : forall y, 0 < y -> y - y * y <= sin y <= y).
  { intros y Y. pose proof (sin_lt_x y Y). pose proof (SIN_bound y). pose proof PI2_1. destruct (Rle_dec y 2); [| nra].
    destruct (sin_bound y 0) as [L _]; try lra. unfold sin_approx, sin_term in L. simpl in L. nra. }
  destruct (Rtotal_order x 0) as [N | [-> | P]]; [| rewrite sin_0; lra | specialize (right x P); nra].
  specialize (right (- x)). rewrite sin_neg in right. nra.
Qed.
