(** Interval arithmetic in whole multiples of 1 / scale, with bisection. *)

Require Import Reals Lra Lia List Bool.
From Horoball Require Import Numbers Signs Functions.
Open Scope R_scope.

(** `Named a b` gives the value of a the number 0 within b, and moves the other numbers up. *)
Inductive formula :=
  | Whole (n : Z) | Value (i : nat) | Named (a b : formula)
  | Added (a b : formula) | Negated (a : formula)
  | Multiplied (a b : formula) | Divided (a b : formula) | Raised (a : formula) (n : nat)
  | Exponential (a : formula) | Logarithm (a : formula) | Root (a : formula) | Sine (a : formula) | Cosine (a : formula).

Fixpoint meaning (values : list R) (e : formula) : R :=
  match e with
  | Whole n => IZR n
  | Value i => nth i values 0
  | Named a b => meaning (meaning values a :: values) b
  | Added a b => meaning values a + meaning values b
  | Negated a => - meaning values a
  | Multiplied a b => meaning values a * meaning values b
  | Divided a b => meaning values a / meaning values b
  | Raised a n => meaning values a ^ n
  | Exponential a => exp (meaning values a)
  | Logarithm a => ln (meaning values a)
  | Root a => sqrt (meaning values a)
  | Sine a => sin (meaning values a)
  | Cosine a => cos (meaning values a)
  end.

Strategy expand [meaning].

Section Intervals.
  Variables (scale : positive) (halvings : nat).
  Let one := Zpos scale.

  (** None is the whole line. *)
  Definition span := option (Z * Z).
  Definition holds (i : span) (x : R) : Prop :=
    match i with Some (l, h) => IZR l <= x * IZR one <= IZR h | None => True end.

  Local Open Scope Z_scope.

  Definition span_whole n : span := Some (n * one, n * one).
  Definition span_sum (i j : span) : span :=
    match i, j with Some (a, b), Some (c, d) => Some (a + c, b + d) | _, _ => None end.
  Definition span_product (i j : span) : span :=
    match i, j with
    | Some (a, b), Some (c, d) =>
        if (0 <=? a) && (0 <=? c) then Some (a * c / one, b * d / one + 1)
        else Some (Z.min (Z.min (a * c) (a * d)) (Z.min (b * c) (b * d)) / one,
                   Z.max (Z.max (a * c) (a * d)) (Z.max (b * c) (b * d)) / one + 1)
    | _, _ => None
    end.
  Definition span_opposite (i : span) : span := match i with Some (l, h) => Some (- h, - l) | None => None end.
  Definition span_positive (i : span) : bool := match i with Some (l, _) => 0 <? l | None => false end.
  Definition positive_inverse (i : span) : span :=
    match i with Some (l, h) => if 0 <? l then Some (one * one / h, one * one / l + 1) else None | None => None end.
  Definition span_inverse (i : span) : span :=
    if span_positive i then positive_inverse i else span_opposite (positive_inverse (span_opposite i)).
  Definition span_half (i : span) : span := match i with Some (l, h) => Some (l / 2, h / 2 + 1) | None => None end.
  Definition span_root (i : span) : span :=
    match i with Some (l, h) => Some (Z.sqrt (l * one), Z.sqrt (h * one) + 1) | None => None end.
  Definition span_between (i j : span) : span :=
    match i, j with Some (l, _), Some (_, h) => Some (l, h) | _, _ => None end.

  Fixpoint span_power (i : span) (n : nat) : span :=
    match n with O => span_whole 1 | S m => span_product i (span_power i m) end.

  (** 1 + x <= exp x <= 1 / (1 - x), after halving x. *)
  Fixpoint span_exp (n : nat) (i : span) : span :=
    match n with
    | O => span_between (span_sum (span_whole 1) i) (positive_inverse (span_sum (span_whole 1) (span_opposite i)))
    | S m => let j := span_exp m (span_half i) in span_product j j
    end.

  (** 1 - 1 / x <= ln x <= x - 1, after taking roots of x. *)
  Fixpoint span_ln (n : nat) (i : span) : span :=
    match n with
    | O => span_between (span_sum (span_whole 1) (span_opposite (positive_inverse i))) (span_sum i (span_whole (-1)))
    | S m => let j := span_ln m (span_root i) in span_sum j j
    end.

  (** |sin x - x| <= x^2, after dividing x by a power of 3. *)
  Fixpoint span_sin (n : nat) (i : span) : span :=
    match n with
    | O => span_between (span_sum i (span_opposite (span_product i i))) (span_sum i (span_product i i))
    | S m => let j := span_sin m (span_product i (positive_inverse (span_whole 3))) in
             span_product j (span_sum (span_whole 3) (span_product (span_whole (-4)) (span_product j j)))
    end.
  Definition span_cos (n : nat) (i : span) : span :=
    let j := span_sin n (span_half i) in span_sum (span_whole 1) (span_product (span_whole (-2)) (span_product j j)).

  Fixpoint enclosure (spans : list span) (e : formula) : span :=
    match e with
    | Whole n => span_whole n
    | Value i => nth i spans None
    | Named a b => enclosure (enclosure spans a :: spans) b
    | Added a b => span_sum (enclosure spans a) (enclosure spans b)
    | Negated a => span_opposite (enclosure spans a)
    | Multiplied a b => span_product (enclosure spans a) (enclosure spans b)
    | Divided a b => span_product (enclosure spans a) (span_inverse (enclosure spans b))
    | Raised a n => span_power (enclosure spans a) n
    | Exponential a => span_exp halvings (enclosure spans a)
    | Logarithm a => let i := enclosure spans a in if span_positive i then span_ln halvings i else None
    | Root a => span_root (enclosure spans a)
    | Sine a => span_sin (Nat.div2 halvings) (enclosure spans a)
    | Cosine a => span_cos (Nat.div2 halvings) (enclosure spans a)
    end.

  Fixpoint bisection (depth : nat) (e : formula) (l h : Z) : bool :=
    if span_positive (enclosure (Some (l, h) :: nil) e) then true
    else match depth with
         | O => false
         | S d => if bisection d e l ((l + h) / 2) then bisection d e ((l + h) / 2) h else false  (* && would compute both *)
         end.

  Local Close Scope Z_scope.

  Let one_positive : 0 < IZR one. Proof. apply above_whole. Qed.

  Lemma rounded_down n d x : 0 < IZR d -> IZR n <= x * IZR d -> IZR (n / d) <= x.
  Proof. intros D H. pose proof (IZR_le _ _ (Z.mul_div_le n d (lt_IZR _ _ D))) as L. rewrite mult_IZR in L. nra. Qed.

  Lemma rounded_up n d x : 0 < IZR d -> x * IZR d <= IZR n -> x <= IZR (n / d + 1).
  Proof.
    intros D H. pose proof (IZR_lt _ _ (Z.mul_succ_div_gt n d (lt_IZR _ _ D))) as L.
    unfold Z.succ in L. rewrite mult_IZR in L. nra.
  Qed.

  Lemma holds_whole n : holds (span_whole n) (IZR n). Proof. unfold holds, span_whole. rewrite mult_IZR. lra. Qed.

  Lemma holds_sum i j x y : holds i x -> holds j y -> holds (span_sum i j) (x + y).
  Proof. destruct i as [[a b] |], j as [[c d] |]; simpl; trivial. rewrite !plus_IZR. lra. Qed.

  Lemma holds_opposite i x : holds i x -> holds (span_opposite i) (- x).
  Proof. destruct i as [[a b] |]; simpl; trivial. rewrite !opp_IZR. lra. Qed.

  Lemma line_between l h a b x y : a <= x <= b -> l <= a * y <= h -> l <= b * y <= h -> l <= x * y <= h.
  Proof. destruct (Rle_dec 0 y); nra. Qed.

  Lemma holds_product i j x y : holds i x -> holds j y -> holds (span_product i j) (x * y).
  Proof.
    destruct i as [[a b] |], j as [[c d] |]; simpl; trivial. intros X Y.
    assert (scaled : forall l h, IZR l <= (x * IZR one) * (y * IZR one) <= IZR h ->
                                 holds (Some (l / one, h / one + 1)%Z) (x * y)).
    { split; [apply rounded_down | apply rounded_up]; lra. }
    destruct (_ && _) eqn:signs; apply scaled.
    - apply andb_prop in signs as [A%Z.leb_le%IZR_le C%Z.leb_le%IZR_le].
      rewrite !mult_IZR. split; apply Rmult_le_compat; lra.
    - apply (line_between _ _ _ _ _ _ X); rewrite Rmult_comm; apply (line_between _ _ _ _ _ _ Y);
        rewrite Rmult_comm, <- mult_IZR; split; apply IZR_le; lia.
  Qed.

  Lemma holds_positive i x : holds i x -> span_positive i = true -> 0 < x.
  Proof. destruct i as [[l h] |]; [| easy]. intros [X _] L%Z.ltb_lt%IZR_lt. nra. Qed.

  Lemma holds_positive_inverse i x : holds i x -> holds (positive_inverse i) (/ x).
  Proof.
    intro X. pose proof (holds_positive i x X) as P. destruct i as [[l h] |]; [| easy].
    unfold positive_inverse, span_positive in *. destruct (Z.ltb_spec 0 l) as [L%IZR_lt |]; [| easy].
    specialize (P eq_refl). simpl in X.
    assert (0 < / x * IZR one) by now apply Rmult_lt_0_compat; [apply Rinv_0_lt_compat |].
    assert (E : IZR (one * one) = / x * IZR one * (x * IZR one)) by (rewrite mult_IZR; field; lra).
    split; [apply rounded_down | apply rounded_up]; rewrite ?E; try apply Rmult_le_compat_l; lra.
  Qed.

  Lemma holds_inverse i x : holds i x -> holds (span_inverse i) (/ x).
  Proof.
    intro X. unfold span_inverse. destruct (span_positive i); [now apply holds_positive_inverse |].
    rewrite <- (Ropp_involutive x), Rinv_opp. now apply holds_opposite, holds_positive_inverse, holds_opposite.
  Qed.

  Lemma holds_half i x : holds i x -> holds (span_half i) (x / 2).
  Proof. destruct i as [[l h] |]; [| easy]. intros [L H]. split; [apply rounded_down | apply rounded_up]; lra. Qed.

  Lemma whole_root n : IZR (Z.sqrt n) <= sqrt (IZR n) <= IZR (Z.sqrt n + 1).
  Proof.
    destruct (Z.lt_ge_cases n 0) as [N | N].
    - rewrite Z.sqrt_neg, sqrt_neg_0; [simpl; lra | apply IZR_le; lia | easy].
    - pose proof (Z.sqrt_spec n N) as B. pose proof (Z.sqrt_nonneg n). cbv zeta in B.
      rewrite <- (sqrt_square (IZR (Z.sqrt n))), <- (sqrt_square (IZR (Z.sqrt n + 1))), <- !mult_IZR by (apply IZR_le; lia).
      split; apply sqrt_le_1_alt, IZR_le; lia.
  Qed.

  Lemma holds_root i x : holds i x -> holds (span_root i) (sqrt x).
  Proof.
    destruct i as [[l h] |]; [| easy]. intros [L H]. unfold holds, span_root.
    replace (sqrt x * IZR one) with (sqrt (IZR one * IZR one * x)) by (rewrite sqrt_mult_alt, sqrt_square; nra).
    split; (eapply Rle_trans; [try apply whole_root | try apply whole_root]); apply sqrt_le_1_alt; rewrite mult_IZR; nra.
  Qed.

  Lemma holds_between i j x y z : holds i x -> holds j z -> x <= y <= z -> holds (span_between i j) y.
  Proof. destruct i as [[a b] |], j as [[c d] |]; simpl; trivial. nra. Qed.

  Lemma holds_power i x n : holds i x -> holds (span_power i n) (x ^ n).
  Proof. intro X. induction n; [apply holds_whole | now apply holds_product]. Qed.

  Local Hint Resolve holds_whole holds_sum holds_opposite holds_product holds_positive_inverse holds_inverse
    holds_half holds_root holds_power : core.

  Lemma holds_exp n : forall i x, holds i x -> holds (span_exp n i) (exp x).
  Proof.
    induction n; intros i x X; cbn [span_exp]; [| rewrite (@exp_at_sum x (x / 2) (x / 2)) by lra; auto].
    assert (J : holds (span_sum (span_whole 1) (span_opposite i)) (1 + - x)) by auto.
    set (j := span_sum _ (span_opposite i)) in *. destruct (span_positive j) eqn:P.
    - apply (holds_between _ _ (1 + x) _ (/ (1 + - x))); auto. split; [apply exp_ineq1_le |].
      rewrite <- (Ropp_involutive x) at 1. rewrite exp_Ropp.
      apply Rinv_le_contravar; [exact (holds_positive _ _ J P) | apply exp_ineq1_le].
    - replace (positive_inverse j) with (None : span) by (destruct j as [[l h] |]; simpl in *; now rewrite ?P).
      now destruct (span_sum (span_whole 1) i) as [[l h] |].
  Qed.

  Lemma holds_ln n : forall i x, 0 < x -> holds i x -> holds (span_ln n i) (ln x).
  Proof.
    induction n; intros i x P X; cbn [span_ln].
    - apply (holds_between _ _ (1 + - / x) _ (x + -1)); auto. pose proof (ln_below_tangent x P).
      pose proof (ln_below_tangent _ (Rinv_0_lt_compat x P)) as L. rewrite ln_Rinv in L; lra.
    - pose proof (sqrt_lt_R0 x P). rewrite <- (sqrt_sqrt x), ln_mult by lra. auto.
  Qed.

  Lemma holds_sin n : forall i x, holds i x -> holds (span_sin n i) (sin x).
  Proof.
    induction n; intros i x X; cbn [span_sin].
    - apply (holds_between _ _ (x + - (x * x)) _ (x + x * x)); auto using sin_near_line.
    - rewrite (sin_by_thirds x). auto 9.
  Qed.

  Lemma holds_cos n i x : holds i x -> holds (span_cos n i) (cos x).
  Proof. intro X. rewrite (cos_by_halves x). unfold span_cos. auto 9 using holds_sin. Qed.

  Lemma holds_enclosure e : forall spans values, Forall2 holds spans values -> holds (enclosure spans e) (meaning values e).
  Proof.
    induction e; intros spans values all; cbn [enclosure meaning]; unfold Rdiv; auto using holds_exp, holds_sin, holds_cos.
    - revert i. induction all; intros [| i]; simpl; auto.
    - destruct (span_positive _) eqn:P; [| easy]. apply holds_ln; eauto using holds_positive.
  Qed.

  Lemma bisection_positive depth e x : forall l h,
    bisection depth e l h = true -> IZR l <= x * IZR one <= IZR h -> 0 < meaning (x :: nil) e.
  Proof.
    assert (at_once : forall l h, span_positive (enclosure (Some (l, h) :: nil) e) = true ->
                                  IZR l <= x * IZR one <= IZR h -> 0 < meaning (x :: nil) e).
    { intros l h P X. refine (holds_positive _ _ _ P). apply holds_enclosure. now constructor. }
    induction depth; intros l h; cbn [bisection]; destruct (span_positive _) eqn:P; eauto; try easy.
    intros [L H]%andb_prop X.
    destruct (Rle_dec (x * IZR one) (IZR ((l + h) / 2))); [apply (IHdepth _ _ L) | apply (IHdepth _ _ H)]; lra.
  Qed.
End Intervals.

Lemma by_enclosure scale halvings depth e l h x y {s t} :
  above s (x * IZR (Zpos scale) - IZR l) -> above t (IZR h - x * IZR (Zpos scale)) ->
  bisection scale halvings depth e l h = true -> meaning (x :: nil) e = y -> above true y.
Proof. intros L%to_nonnegative H%to_nonnegative B <-. apply (bisection_positive _ _ _ _ _ _ _ B). lra. Qed.

Ltac computed := vm_compute; reflexivity.
Ltac spelled_out := cbv [meaning nth Rminus sinh cosh tanh coth arcsinh acosh atanh]; reflexivity.
