(** The line meets the axioms about distances, geodesics, curvature and compactness. *)

Require Import Lra.
From Horoball Require Import Facts Calculus Line.

Lemma metric_holds : @metric_axiom line.
Proof. intros x v. on_the_line. split; [nra |]. intros vanishes%Rmult_integral. by_components. tauto. Qed.

Lemma exp_of_zero_holds : @exp_of_zero_axiom line.
Proof. intros x. on_the_line. ring. Qed.

Lemma exp_of_log_holds : @exp_of_log_axiom line.
Proof. intros x y. on_the_line. ring. Qed.

Lemma log_of_exp_holds : @log_of_exp_axiom line.
Proof. intros x v. on_the_line. by_components. ring. Qed.

Lemma distance_holds : @distance_axiom line.
Proof. intros x y. on_the_line. by_signs. Qed.

Lemma triangle_holds : @triangle_axiom line.
Proof. intros x z y. on_the_line. by_signs. Qed.

Lemma comparison_holds : @comparison_axiom line.
Proof. intros y z x. on_the_line. rewrite !pow2_abs. lra. Qed.

Lemma geodesic_flow_holds : @geodesic_flow_axiom line.
Proof. intros x s v t. on_the_line. ring. Qed.

Lemma transport_keeps_products_holds : @transport_keeps_products_axiom line.
Proof. intros x y u v. reflexivity. Qed.

Lemma transport_along_a_line_holds : @transport_along_a_line_axiom line.
Proof. intros x s v t u. split; reflexivity. Qed.

Lemma length_of_single a : sqrt (a * a) = Rabs a.
Proof. apply sqrt_Rsqr_abs. Qed.

Lemma log_is_locally_lipschitz_holds : @log_is_locally_lipschitz_axiom line.
Proof.
  intros r x _. exists 1. split; [lra |]. intros y z w _. on_the_line. rewrite length_of_single. by_signs.
Qed.

(** The ray has passed p when t |v| >= |q - p|. From then on the difference is constant. *)
Lemma busemann_limit_holds : @busemann_limit_axiom line.
Proof.
  intros p q v epsilon positive. on_the_line. rewrite length_of_single. unfold line_busemann.
  destruct (Req_dec (v tt) 0) as [-> | moves%Rabs_pos_lt].
  - exists 0. intros t _. repeat destruct Rlt_dec; by_signs.
  - exists (Rabs (q - p) / Rabs (v tt)). intros t late.
    assert (passed : Rabs (q - p) <= t * Rabs (v tt)).
    { replace (Rabs (q - p)) with (Rabs (q - p) / Rabs (v tt) * Rabs (v tt)) by (field; lra).
      apply Rmult_le_compat_r; lra. }
    clear late. destruct (Rlt_dec 0 (v tt)); [rewrite (Rabs_right (v tt)) in * by lra; by_signs |].
    rewrite (Rabs_left1 (v tt)) in * by lra. destruct Rlt_dec; by_signs.
Qed.

Lemma busemann_is_differentiable_holds : @busemann_is_differentiable_axiom line.
Proof.
  intros q v p moves. on_the_line. rewrite length_of_single in moves. unfold line_busemann.
  repeat destruct Rlt_dec; [eapply differentiable_with; apply_rules .. | exfalso; by_signs].
Qed.

Lemma cosh_abs k a : cosh (k * Rabs a) = cosh (k * a).
Proof. unfold Rabs. destruct Rcase_abs; [now rewrite <- Ropp_mult_distr_r, cosh_even | reflexivity]. Qed.

Lemma sinh_abs k a : Rabs a > 0 -> sinh (k * Rabs a) = sinh (k * a) * Rabs a / a.
Proof.
  unfold Rabs. destruct Rcase_abs; intros; [rewrite <- Ropp_mult_distr_r, sinh_odd |]; field; lra.
Qed.

(** Both laws of cosines are equations, as every angle is 0 or straight. *)
Lemma hinge_comparison_holds : @hinge_comparison_axiom line.
Proof.
  intros kappa q p y _. on_the_line. split; [| rewrite !pow2_abs; lra].
  intros (_ & p_apart & y_apart). rewrite !cosh_abs, !sinh_abs by assumption.
  replace (sqrt kappa * (y - p)) with (sqrt kappa * (y - q) - sqrt kappa * (p - q)) by ring.
  rewrite cosh_difference. right. field. split_all; by_signs.
Qed.

(** This is the theorem of Bolzano and Weierstrass. *)
Lemma hopf_rinow_holds : @hopf_rinow_axiom line.
Proof.
  intros p (c & r & within). on_the_line.
  destruct (Bolzano_Weierstrass (fun n => p (INR n)) _ (compact_P3 (c - r) (c + r))) as [x returns].
  { intros n. specialize (within (INR n) (ex_intro _ n eq_refl)). by_signs. }
  exists x. intros epsilon positive start [n ->].
  destruct (returns (disc x (mkposreal epsilon positive)) n) as (k & late & close).
  { now exists (mkposreal epsilon positive). }
  exists (INR k). split_all; [now exists k | now apply Rle_ge, le_INR |].
  on_the_line. rewrite Rabs_minus_sym. left. exact close.
Qed.
