(** The line, as the hyperbola (cosh x, sinh x), meets the axioms about hyperbolic space. *)

Require Import Lra.
From Horoball Require Import Facts Calculus Line.

(** * The Minkowski plane *)

Lemma minkowski_space_holds : @minkowski_space_axiom line.
Proof.
  intros a. on_the_line. split_all; [lra | nra |]. intros vanishes. by_components; [ring |].
  assert (square : a space * a space = 0) by lra. apply Rmult_integral in square. lra.
Qed.

Lemma positive_parts_holds : @positive_parts_axiom line.
Proof.
  intros lambda a b positive. on_the_line.
  assert (idempotent : forall s, Rmax (Rmax s 0) 0 = Rmax s 0) by (intros; apply Rmax_left, Rmax_r).
  assert (scales : forall s, Rmax (lambda * s) 0 = lambda * Rmax s 0).
  { intros s. rewrite <- RmaxRmult, Rmult_0_r; lra. }
  assert (orthogonal : forall s, (s - Rmax s 0) * Rmax s 0 = 0) by (intros; unfold Rmax; destruct Rle_dec; ring).
  assert (obtuse : forall s t, (s - Rmax s 0) * Rmax t 0 <= 0).
  { intros s t. generalize (Rmax_l s 0) (Rmax_r t 0). clear. nra. }
  split_all.
  - by_components; apply idempotent.
  - by_components; apply scales.
  - unfold Rmax. repeat destruct Rle_dec; by_signs.
  - pose proof (orthogonal (a time)). pose proof (orthogonal (a space)). lra.
  - pose proof (obtuse (a time) (b time)). pose proof (obtuse (a space) (b space)). lra.
Qed.

(** * The hyperbola and its tangents *)

Lemma sheet_holds : @sheet_axiom line.
Proof.
  intros kappa x y [_ ->]. pose proof (cosh_square x). pose proof (cosh_at_least_1 x). on_the_line.
  split_all; [lra .. |]. intros same%(f_equal (fun a => arcsinh (a space))). cbn in same.
  now rewrite !arcsinh_sinh in same.
Qed.

Lemma on_the_hyperbola a : lorentz a a = -1 -> a time > 0 -> hyperbola (arcsinh (a space)) = a.
Proof.
  unfold lorentz. intros length future. by_components; [| apply sinh_arcsinh].
  pose proof (cosh_at_least_1 (arcsinh (a space))). apply Rsqr_inj; [lra .. |].
  unfold Rsqr. rewrite cosh_square, sinh_arcsinh. lra.
Qed.

Lemma whole_sheet_holds : @whole_sheet_axiom line.
Proof.
  intros kappa a (_ & -> & length & future). exists (arcsinh (a space)). apply on_the_hyperbola; on_the_line; lra.
Qed.

Lemma derived_normalisation_holds : @derived_normalisation_axiom line.
Proof.
  intros kappa a (_ & -> & negative & future). change (lorentz a a < 0) in negative.
  assert (positive : 0 < - (1 / lorentz a a)) by (pose proof (Rinv_lt_0_compat _ negative); lra).
  pose proof (sqrt_sqrt _ (Rlt_le _ _ positive)) as square. apply sqrt_lt_R0 in positive.
  rewrite sqrt_1. cbn. set (r := sqrt _) in *. replace (r / 1) with r by field.
  apply (on_the_hyperbola (r *' a)).
  - transitivity (r * r * lorentz a a); [by_components; ring | rewrite square; field; lra].
  - apply Rmult_lt_0_compat; [exact positive | clearbody r; on_the_line; lra].
Qed.

Lemma tangent_space_holds : @tangent_space_axiom line.
Proof. intros kappa x u v _. on_the_line. split; ring [(cosh_square x)]. Qed.

(** The unit tangent at x and the position are an orthonormal basis. *)
Lemma whole_tangent_space_holds : @whole_tangent_space_axiom line.
Proof.
  intros kappa x a (_ & _ & orthogonal). exists (single (a space * cosh x - a time * sinh x)). on_the_line.
  by_components; apply Rminus_diag_uniq.
  - rewrite <- (Rmult_0_l (cosh x)), <- orthogonal. ring [(cosh_square x)].
  - rewrite <- (Rmult_0_l (sinh x)), <- orthogonal. ring [(cosh_square x)].
Qed.

(** * Geodesics *)

Lemma product_of_positions x y : sinh x * sinh y - cosh x * cosh y = - cosh (y - x).
Proof. rewrite cosh_difference. ring. Qed.

Lemma derived_distance_holds : @derived_distance_axiom line.
Proof.
  intros kappa x y [_ ->]. on_the_line. rewrite sqrt_1, product_of_positions.
  replace (- (1 * - cosh (y - x))) with (cosh (Rabs (y - x))).
  - rewrite acosh_cosh by apply Rabs_pos. field.
  - unfold Rabs. destruct Rcase_abs; rewrite ?cosh_even; ring.
Qed.

Lemma derived_exp_holds : @derived_exp_axiom line.
Proof.
  intros kappa x v (_ & -> & moves). on_the_line.
  assert (nonzero : v tt <> 0) by (intros still; rewrite still in moves; lra).
  replace (v tt * cosh x * (v tt * cosh x) - v tt * sinh x * (v tt * sinh x)) with (Rsqr (v tt))
    by (unfold Rsqr; ring [(cosh_square x)]).
  rewrite sqrt_1, Rmult_1_l, sqrt_Rsqr_abs. unfold Rabs.
  destruct Rcase_abs; by_components; rewrite ?cosh_even, ?sinh_odd, ?cosh_sum, ?sinh_sum; now field.
Qed.

Lemma derived_log_holds : @derived_log_axiom line.
Proof.
  intros kappa x y (_ & -> & apart). on_the_line. rewrite sqrt_1, Rmult_1_r.
  assert (nonzero : sinh (y - x) <> 0) by (apply sinh_nonzero; by_signs).
  replace (hyperbola y) with (hyperbola (x + (y - x))) by (f_equal; ring). unfold Rabs.
  destruct Rcase_abs; by_components; rewrite ?cosh_even, ?sinh_odd, ?cosh_sum, ?sinh_sum; now field.
Qed.

Lemma derived_transport_holds : @derived_transport_axiom line.
Proof.
  intros kappa y x v [_ ->]. on_the_line. rewrite product_of_positions. pose proof (cosh_at_least_1 (y - x)).
  by_components; (field_simplify_eq; [| lra]); rewrite cosh_difference; ring [(cosh_square x) (cosh_square y)].
Qed.

(** * Derivatives in the coordinates of the plane *)

(** The curve from 0 that follows the hyperbola from x at the speed v. *)
Definition displacement (x v s : R) : axis -> R := hyperbola (x + s * v) -' hyperbola x.

Lemma displacement_starts x v : displacement x v 0 = zero.
Proof. unfold displacement. rewrite Rmult_0_l, Rplus_0_r. by_components; ring. Qed.

Lemma displacement_velocity x v : has_velocity (displacement x v) 0 (arrow x (single v)).
Proof. intros xi. unfold displacement. on_the_line. differentiate. rewrite (Rmult_0_l v), Rplus_0_r. ring. Qed.

Lemma displacement_ends x v s : hyperbola x +' displacement x v s = hyperbola (x + s * v).
Proof. unfold displacement. by_components; ring. Qed.

Lemma slope_by_partials E (f : R -> R) x g : extends E f -> has_partials E (hyperbola x) g ->
  has_derivative f x (g time * sinh x + g space * cosh x).
Proof.
  intros same partials.
  pose proof (partials _ _ (conj (displacement_starts x 1) (displacement_velocity x 1))) as along.
  replace 0 with (x - x) in along by ring.
  eapply same_function; [eapply same_slope |].
  - eapply (derivative_composite (fun t => t - x)); [apply_rules | exact along].
  - on_the_line. ring.
  - intros t. cbn. rewrite displacement_ends, same. cbn. do 2 f_equal. ring.
Qed.

Lemma derived_gradient_holds : @derived_gradient_axiom line.
Proof.
  intros kappa E f x g (_ & -> & same & partials). pose proof (slope_by_partials E f x g same partials) as H.
  on_the_line. rewrite (slope_is _ _ _ H). split; [exact H |]. by_components; ring [(cosh_square x)].
Qed.

Lemma velocity_by_components (c : R -> axis -> R) t b : has_velocity c t b ->
  has_derivative (fun s => c s time) t (b time) /\ has_derivative (fun s => c s space) t (b space).
Proof.
  intros H. split; [specialize (H (plane (-1) 0)) | specialize (H (plane 0 1))]; on_the_line;
    (eapply same_function; [eapply same_slope; [exact H |] | intros s; cbv beta]; ring).
Qed.

(** Near x the slope of f is known from G. Differentiate both sides of that equation along the hyperbola. *)
Lemma derived_ambient_hessian_holds : @derived_ambient_hessian_axiom line.
Proof.
  intros kappa delta E f x G v h (_ & positive & -> & same & is_smooth & partials & rate).
  destruct (near_itself _ _ is_smooth) as (_ & second & _).
  set (g i s := G (hyperbola (x + s * v tt)) i).
  assert (start : x + 0 * v tt = x) by (cbn; ring).
  assert (rates : has_derivative (g time) 0 (h time) /\ has_derivative (g space) 0 (h space)).
  { specialize (rate _ _ (conj (displacement_starts x (v tt)) (conj (displacement_velocity x (v tt)) eq_refl))).
    destruct (velocity_by_components _ _ _ rate) as [in_time in_space].
    split; (eapply same_function; [eassumption |]); intros s; cbn; now rewrite displacement_ends. }
  assert (known : near 0 (fun s =>
    g time s * sinh (x + s * v tt) + g space s * cosh (x + s * v tt) = slope f (x + s * v tt))).
  { eapply (near_preimage (fun s => x + s * v tt) 0 _
      (fun y => G (hyperbola y) time * sinh y + G (hyperbola y) space * cosh y = slope f y)); [apply_rules |].
    rewrite start. exists delta. split; [exact positive |]. intros y close.
    symmetry. apply slope_is, (slope_by_partials E); [exact same |]. apply partials. cbn. apply Rabs_def1; lra. }
  assert (curved : slope (slope f) x * v tt =
    h time * sinh x + h space * cosh x + v tt * (g time 0 * cosh x + g space 0 * sinh x)).
  { destruct rates. apply (one_slope (fun s => slope f (x + s * v tt)) 0).
    - differentiate; [rewrite start; exact second | ring].
    - apply (same_nearby _ _ _ _ known). differentiate. rewrite start. ring. }
  unfold g in curved. rewrite start in curved. clear - curved. on_the_line. rewrite curved.
  by_components; ring [(cosh_square x)].
Qed.
