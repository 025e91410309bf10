(** On the line, convex functions have subgradients and proximal points, and closed convex sets have projections. *)

Require Import Lra Classical.
From Horoball Require Import Facts Calculus Line.

Lemma separation {I J : Type} (low : I -> R) (high : J -> R) : I -> J -> (forall i j, low i <= high j) ->
  exists c, (forall i, low i <= c) /\ (forall j, c <= high j).
Proof.
  intros i0 j0 ordered.
  destruct (supremum (fun t => exists i, t = low i) (high j0)) as (c & upper & least);
    [now exists (low i0), i0 | now intros t [i ->] |].
  exists c. split; [eauto |]. intros j. apply Rnot_lt_le. intros below.
  destruct (least _ below) as (t & [i ->] & above). specialize (ordered i j). lra.
Qed.

(** * Subgradients *)

Lemma chords_rise (f : R -> R) x a b : convex f -> a > 0 -> b > 0 -> (f x - f (x - a)) / a <= (f (x + b) - f x) / b.
Proof.
  intros is_convex a_positive b_positive.
  assert (0 < a / (a + b) /\ 0 < b / (a + b)) by (split; apply Rdiv_lt_0_compat; lra).
  assert (a / (a + b) + b / (a + b) = 1) by (field; lra).
  assert (below := is_convex (x - a) (x + b) (a / (a + b)) ltac:(lra)). on_the_line.
  replace (x - a + a / (a + b) * (x + b - (x - a))) with x in below by (field; lra).
  apply (Rmult_le_reg_r (a * (b / (a + b)))); [apply Rmult_lt_0_compat; lra |].
  apply Rminus_le. apply Rle_minus in below. eapply Rle_trans; [right | exact below]. field. lra.
Qed.

(** Any number between the slopes of the chords on the left and those on the right will do. *)
Lemma has_support (f : R -> R) x : convex f -> exists g, supports f x g.
Proof.
  intros is_convex. pose (one := mkposreal 1 Rlt_0_1).
  destruct (separation (fun a : posreal => (f x - f (x - a)) / a) (fun b : posreal => (f (x + b) - f x) / b) one one)
    as (g & left & right).
  { intros a b. apply chords_rise; [exact is_convex | apply cond_pos ..]. }
  exists g. intros y. destruct (Rtotal_order y x) as [less | [-> | more]]; [| lra |].
  - specialize (left (mkposreal (x - y) ltac:(lra))). cbn in left. replace (x - (x - y)) with y in left by ring.
    apply (Rmult_le_compat_r (x - y)) in left; [| lra].
    replace ((f x - f y) / (x - y) * (x - y)) with (f x - f y) in left by (field; lra). lra.
  - specialize (right (mkposreal (y - x) ltac:(lra))). cbn in right. replace (x + (y - x)) with y in right by ring.
    apply (Rmult_le_compat_r (y - x)) in right; [| lra].
    replace ((f y - f x) / (y - x) * (y - x)) with (f y - f x) in right by (field; lra). lra.
Qed.

Lemma rising_supports (f : R -> R) : convex f ->
  exists g : R -> R, (forall x, supports f x (g x)) /\ (forall x y, x <= y -> g x <= g y).
Proof.
  intros is_convex. set (g x := choose (supports f x)).
  assert (below : forall x, supports f x (g x)) by (intros x; now apply (chosen (supports f x)), has_support).
  exists g. split; [exact below |]. intros x y [less | ->]; [| lra].
  pose proof (below x y). pose proof (below y x). apply (Rmult_le_reg_r (y - x)); lra.
Qed.

(** Within 1 of x the subgradients are bounded by some K, so f is K-Lipschitz there. *)
Lemma convex_functions_holds : @convex_functions_axiom line.
Proof.
  intros f x is_convex. destruct (rising_supports f is_convex) as (g & below & rises).
  split; [| exists (single (g x)); exact (below x)].
  intros epsilon positive. on_the_line.
  set (K := Rabs (g (x - 1)) + Rabs (g (x + 1)) + 1).
  assert (K_positive : K > 0) by (unfold K; by_signs).
  exists (Rmin 1 (epsilon / K)). split; [apply Rmin_pos; [lra | now apply Rdiv_lt_0_compat] |]. intros y close.
  pose proof (Rmin_l 1 (epsilon / K)). pose proof (Rmin_r 1 (epsilon / K)).
  assert (small : forall z, x - 1 <= z <= x + 1 -> - epsilon <= g z * (y - x) <= epsilon).
  { intros z [low%rises high%rises].
    assert (Rabs (g z * (y - x)) <= epsilon); [| clear close K_positive; by_signs].
    replace epsilon with (K * (epsilon / K)) by (field; lra). rewrite Rabs_mult.
    apply Rmult_le_compat; [apply Rabs_pos .. | | lra]. clear - low high. unfold K. by_signs. }
  assert (inside : x - 1 <= y <= x + 1) by by_signs.
  pose proof (small x ltac:(lra)). pose proof (small y inside). pose proof (below x y). pose proof (below y x).
  apply Rabs_le. lra.
Qed.

(** * Proximal points *)

(** The graph of a decreasing function crosses the diagonal, perhaps by a jump. *)
Lemma crossing (T : R -> R) : (forall y z, y <= z -> T z <= T y) -> exists p, forall y, (y - p) * (T y - p) <= 0.
Proof.
  intros falls.
  destruct (separation (fun y => Rmin y (T y)) (fun z => Rmax z (T z)) 0 0) as (p & low & high).
  { intros y z. pose proof (falls z y). unfold Rmin, Rmax. repeat destruct Rle_dec; lra. }
  exists p. intros y. specialize (low y). specialize (high y). unfold Rmin, Rmax in *. destruct Rle_dec; nra.
Qed.

Lemma in_the_limit a b : (forall t, 0 < t <= 1 -> t * a <= b) -> 0 <= b.
Proof.
  intros holds. apply Rnot_lt_le. intros negative. pose proof (holds 1 ltac:(lra)).
  assert (half : b / (2 * a) * a = b / 2) by (field; lra).
  specialize (holds (b / (2 * a))). set (t := b / (2 * a)) in *. assert (0 < t <= 1) by nra. lra.
Qed.

(** The proximal point p is where x - step * g y crosses y. Compare f z and f p through a y that tends to p. *)
Lemma proximal_step_holds : @proximal_step_axiom line.
Proof.
  intros step f x [positive is_convex]. destruct (rising_supports f is_convex) as (g & below & rises).
  apply (chosen (fun p => supports f p ((x - p) / step))).
  destruct (crossing (fun y => x - step * g y)) as [p crosses]; [intros y z less%rises; nra |].
  exists p. intros z. set (v := (x - p) / step).
  assert (0 <= f z - f p - v * (z - p)); [| lra].
  apply (in_the_limit ((g p - v) * (z - p))). intros t between. set (y := p + t * (z - p)).
  assert (steeper : 0 <= (g y - v) * (z - p)).
  { apply (Rmult_le_reg_l (t * step)); [apply Rmult_lt_0_compat; lra |].
    replace (t * step * ((g y - v) * (z - p))) with (- ((y - p) * (x - step * g y - p))) by (unfold v, y; field; lra).
    specialize (crosses y). lra. }
  apply (Rmult_le_compat_l (1 - t)) in steeper; [| lra].
  pose proof (below p y). pose proof (below y z). unfold y in *. lra.
Qed.

(** * Projections *)

(** A closed set that is bounded on the right (sign = 1) or on the left (sign = -1) has an end there. *)
Lemma end_point (C : R -> Prop) sign x : sign = 1 \/ sign = -1 -> closed C -> (exists y, C y) ->
  (forall y, C y -> sign * y <= sign * x) -> exists p, is_projection C x p.
Proof.
  intros is_sign is_closed [c member] aside.
  destruct (supremum (fun t => exists y, C y /\ t = sign * y) (sign * x)) as (s & upper & least);
    [eauto | intros t (y & Cy & ->); auto |].
  assert (before : forall y, C y -> sign * y <= s) by eauto.
  assert (reached : C (sign * s)).
  { apply is_closed. intros epsilon positive.
    destruct (least (s - epsilon)) as (t & (y & Cy & ->) & close); [lra |].
    exists y. split; [exact Cy |]. specialize (before y Cy). on_the_line. destruct is_sign as [-> | ->]; by_signs. }
  exists (sign * s). split; [exact reached |]. intros y Cy.
  specialize (before y Cy). specialize (aside _ reached). destruct is_sign as [-> | ->]; nra.
Qed.

Lemma convex_is_interval (C : R -> Prop) a x b : convex_set C -> C a -> C b -> a < x < b -> C x.
Proof.
  intros is_convex Ca Cb between.
  assert (share : (x - a) / (b - a) * (b - a) = x - a) by (field; lra). set (t := (x - a) / (b - a)) in *.
  replace x with (a + t * (b - a)) by lra. apply (is_convex a b t). split_all; [assumption .. | nra | nra].
Qed.

Lemma projection_holds : @projection_axiom line.
Proof.
  intros C x y (is_closed & is_convex & inhabited).
  assert (nearest : is_projection C x (project C x));
    [apply (chosen (is_projection C x)) | destruct nearest as [? H]; now split; [| apply H]].
  destruct (classic (exists a, C a /\ a < x)) as [(a & Ca & left) | none].
  - destruct (classic (exists b, C b /\ x < b)) as [(b & Cb & right) | none].
    + exists x. split; [now apply (convex_is_interval C a x b) | intros; lra].
    + apply (end_point C 1); auto. intros z Cz. assert (~ x < z) by eauto. lra.
  - apply (end_point C (-1)); auto. intros z Cz. assert (~ z < x) by eauto. lra.
Qed.
