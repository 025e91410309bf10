(** The line meets the axioms about gradients, Hessians and third derivatives. *)

Require Import Lra.
From Horoball Require Import Facts Calculus Line.

(** * Computing three derivatives *)

Lemma smooth_at f x : thrice_differentiable f x ->
  three_derivatives f (slope f) (slope (slope f)) (slope (slope (slope f))) x.
Proof. apply near_itself. Qed.

Lemma slopes_agree a b f g f1 :
  (forall t, a < t < b -> f t = g t) -> (forall t, a < t < b -> has_derivative f t (f1 t)) ->
  (forall t, a < t < b -> f1 t = slope g t) /\ (forall t, a < t < b -> has_derivative g t (slope g t)).
Proof.
  intros same slopes.
  assert (also : forall t, a < t < b -> has_derivative g t (f1 t)).
  { intros t inside. apply (same_nearby f); [exact (near_weaken _ _ _ (near_between a t b inside) same) | auto]. }
  split; intros t H%also; [symmetry; now apply slope_is | exact (differentiable_with _ _ _ H)].
Qed.

(** f is smooth at x, where its first three derivatives are a, b and c. *)
Definition jet (f : R -> R) (x a b c : R) : Prop :=
  thrice_differentiable f x /\ slope f x = a /\ slope (slope f) x = b /\ slope (slope (slope f)) x = c.

Lemma jet_by f f1 f2 f3 x : near x (three_derivatives f f1 f2 f3) -> jet f x (f1 x) (f2 x) (f3 x).
Proof.
  intros (delta & positive & H). pose proof (slopes_agree (x - delta) (x + delta)) as agree.
  destruct (agree f f f1) as [same1 first]; [reflexivity | apply H |].
  destruct (agree f1 _ f2 same1) as [same2 second]; [apply H |].
  destruct (agree f2 _ f3 same2) as [same3 last]; [apply H |].
  split; [exists delta; unfold three_derivatives; auto 6 |].
  rewrite same1, same2, same3 by lra. auto.
Qed.

Lemma jet_of_combination f g x a b c : thrice_differentiable f x -> thrice_differentiable g x ->
  let mixed (f g : R -> R) z := a * f z + b * g z in
  jet (fun z => a * f z + b * g z + c) x
    (mixed (slope f) (slope g) x)
    (mixed (slope (slope f)) (slope (slope g)) x)
    (mixed (slope (slope (slope f))) (slope (slope (slope g))) x).
Proof.
  intros Hf Hg mixed. apply jet_by, (near_both _ _ _ _ Hf Hg). intros t (? & ? & ?) (? & ? & ?).
  unfold three_derivatives, mixed. split_all; differentiate; ring.
Qed.

(** The formula of Faa di Bruno. *)
Lemma jet_of_composite f F F1 F2 F3 F4 x a b c low high : jet f x a b c -> low < f x < high ->
  (forall t, low < t < high -> has_derivative F t (F1 t) /\ three_derivatives F1 F2 F3 F4 t) ->
  jet (fun z => F (f z)) x (F1 (f x) * a) (F2 (f x) * a ^ 2 + F1 (f x) * b)
    (F3 (f x) * a ^ 3 + 3 * F2 (f x) * a * b + F1 (f x) * c).
Proof.
  intros (Hf & <- & <- & <-) inside HF.
  set (f1 := slope f). set (f2 := slope f1). set (f3 := slope f2).
  apply (jet_by _ (fun z => F1 (f z) * f1 z) (fun z => F2 (f z) * f1 z ^ 2 + F1 (f z) * f2 z)
    (fun z => F3 (f z) * f1 z ^ 3 + 3 * F2 (f z) * f1 z * f2 z + F1 (f z) * f3 z)).
  pose proof (near_preimage f x _ _ (proj1 (smooth_at f x Hf)) (near_between _ _ _ inside)) as stays.
  apply (near_both _ _ _ _ Hf stays). fold f1 f2 f3. intros t (? & ? & ?) (? & ? & ? & _)%HF.
  unfold three_derivatives. split_all; differentiate; ring.
Qed.

Lemma jet_of_half_square x y : jet (fun z => Rabs (y - z) ^ 2 / 2) x (x - y) 1 0.
Proof.
  apply (jet_by _ (fun z => z - y) (fun _ => 1) (fun _ => 0)). exists 1. split; [lra |]. intros t _.
  unfold three_derivatives. split_all; [| differentiate; ring ..].
  apply (same_function (fun z => (y - z) ^ 2 / 2)); [differentiate; lra | intros z; now rewrite pow2_abs].
Qed.

Lemma jet_of_distance x y : Rabs (y - x) > 0 -> jet (fun z => Rabs (y - z)) x ((x - y) / Rabs (y - x)) 0 0.
Proof.
  intros apart. apply (jet_by _ (fun _ => (x - y) / Rabs (y - x)) (fun _ => 0) (fun _ => 0)).
  exists (Rabs (y - x)). split; [exact apart |]. intros t same_side.
  unfold three_derivatives. split_all; [| apply derivative_constant ..].
  apply (same_nearby (fun z => (x - y) / Rabs (y - x) * (z - y))); [| differentiate; ring].
  apply (near_weaken _ _ _ (near_between _ _ _ same_side)). clear same_side. intros z.
  unfold Rabs in *. repeat destruct Rcase_abs; intros; try lra; field; lra.
Qed.

(** * The axioms *)

Lemma gradient_along_a_line_holds : @gradient_along_a_line_axiom line.
Proof. intros f x t v H. on_the_line. differentiate. ring. Qed.

Lemma hessian_along_a_line_holds : @hessian_along_a_line_axiom line.
Proof. intros f x t v u (first & second & _)%smooth_at. on_the_line. split; [exact first | differentiate; ring]. Qed.

Lemma third_along_a_line_holds : @third_along_a_line_axiom line.
Proof. intros f x t v u w (_ & _ & last)%smooth_at. on_the_line. differentiate. ring. Qed.

Lemma differentiability_holds : @differentiability_axiom line.
Proof.
  intros f x v. apply (iff_trans (B := has_derivative f x (v tt))); [| apply linear_approximation].
  on_the_line. split; [now intros [H <-] |]. intros H.
  split; [exact (differentiable_with _ _ _ H) | by_components; now apply slope_is].
Qed.

Lemma hessian_is_symmetric_holds : @hessian_is_symmetric_axiom line.
Proof. intros f x u v _. on_the_line. ring. Qed.

Lemma hessian_has_an_inverse_holds : @hessian_has_an_inverse_axiom line.
Proof.
  intros f x u [_ positive]. on_the_line. by_components. field.
  assert (nonzero : single 1 <> single 0) by (intros same%(f_equal (fun v => v tt)); lra).
  specialize (positive _ nonzero). cbn in positive. lra.
Qed.

Lemma differentiable_combination_holds : @differentiable_combination_axiom line.
Proof.
  intros f x g a b c [Hf Hg]. on_the_line.
  assert (H : has_derivative (fun z => a * f z + b * g z + c) x (a * slope f x + b * slope g x))
    by (differentiate; ring).
  now rewrite (slope_is _ _ _ H).
Qed.

Lemma smooth_combination_holds : @smooth_combination_axiom line.
Proof.
  intros f x g a b c u v w [Hf Hg]. on_the_line.
  destruct (jet_of_combination f g x a b c Hf Hg) as (is_smooth & -> & -> & ->).
  split_all; [exact is_smooth | by_components; ring ..].
Qed.

Lemma derived_composite_holds : @derived_composite_axiom line.
Proof.
  intros f x a b F F1 F2 F3 F4 u w v (Hf & inside & HF). on_the_line.
  edestruct (jet_of_composite f F F1 F2 F3 F4 x) as (is_smooth & -> & -> & ->);
    [now split | exact inside | exact HF |].
  split_all; [exact is_smooth | by_components; ring ..].
Qed.

Lemma first_variation_holds : @first_variation_axiom line.
Proof.
  intros y x. on_the_line. destruct (jet_of_half_square x y) as (is_smooth & -> & _).
  split; [exact is_smooth | by_components; ring].
Qed.

Lemma half_square_at_its_centre_holds : @half_square_at_its_centre_axiom line.
Proof.
  intros x y u v w _. on_the_line. destruct (jet_of_half_square x y) as (_ & _ & -> & ->).
  split; by_components; ring.
Qed.

(** In the next two, every vector is radial. So the terms with tanh, which are those across the radius, cancel. *)
Lemma derived_half_square_holds : @derived_half_square_axiom line.
Proof.
  intros kappa x y u v w (_ & curvature & apart). on_the_line. subst kappa. rewrite sqrt_1, !Rmult_1_r.
  destruct (jet_of_half_square x y) as (_ & _ & -> & ->).
  generalize (tanh_positive _ apart). generalize (tanh (Rabs (y - x))). intros T positive.
  generalize dependent (y - x). intros d. unfold Rabs.
  destruct Rcase_abs; intros apart; split; by_components; field; lra.
Qed.

Lemma derived_profile_holds : @derived_profile_axiom line.
Proof.
  intros kappa x y a b F F1 F2 F3 F4 u w v (_ & curvature & apart & inside & HF). on_the_line.
  subst kappa. rewrite sqrt_1, !Rmult_1_r.
  destruct (jet_of_composite _ F F1 F2 F3 F4 x _ _ _ a b (jet_of_distance x y apart) inside HF)
    as (is_smooth & -> & -> & ->).
  split; [exact is_smooth |]. clear is_smooth inside HF.
  generalize (tanh_positive _ apart). generalize (tanh (Rabs (y - x))). intros T positive.
  replace (x - y) with (- (y - x)) by ring. generalize dependent (y - x). intros d. unfold Rabs.
  destruct Rcase_abs; intros apart; split_all; field; lra.
Qed.
