(** The kernel's axioms of real analysis are theorems of Coq's libraries. *)

Require Import Lra ClassicalEpsilon.
From Horoball Require Import Facts Calculus.

(** * Natural numbers and sums *)

Lemma naturals_start_holds {M : Manifold} : naturals_start_axiom.
Proof. now exists O. Qed.

Lemma naturals_go_on_holds {M : Manifold} : naturals_go_on_axiom.
Proof. intros x [n ->]. exists (S n). now rewrite S_INR. Qed.

Lemma naturals_are_apart_holds {M : Manifold} : naturals_are_apart_axiom.
Proof.
  intros x y [[n ->] [m ->]]. split; [apply Rle_ge, pos_INR |].
  intros less. rewrite <- S_INR. apply le_INR, INR_lt, less.
Qed.

Lemma archimedes_holds {M : Manifold} : archimedes_axiom.
Proof.
  intros x. destruct (archimed (Rabs x)) as [large _]. exists (IZR (up (Rabs x))).
  destruct (IZN (up (Rabs x))) as [n whole]; [apply le_IZR; pose proof (Rabs_pos x); lra |].
  split; [exists n; now rewrite whole, INR_IZR_INZ | pose proof (Rle_abs x); lra].
Qed.

Lemma sums_holds {M : Manifold} : sums_axiom.
Proof. intros x F [n ->]. split; [exact (sum_to_natural F O) |]. now rewrite <- S_INR, !sum_to_natural. Qed.

(** * Elementary functions *)

Lemma root_holds {M : Manifold} : root_axiom.
Proof. intros x nonnegative. split; [apply Rle_ge, sqrt_pos | apply pow2_sqrt; lra]. Qed.

Lemma absolute_value_holds {M : Manifold} : absolute_value_axiom.
Proof. intros x. by_signs. Qed.

Lemma exponential_holds {M : Manifold} : exponential_axiom.
Proof. intros x. split; [apply exp_pos | apply Rle_ge, exp_ineq1_le]. Qed.

Lemma exponential_of_a_sum_holds {M : Manifold} : exponential_of_a_sum_axiom.
Proof. exact exp_plus. Qed.

Lemma values_at_zero_holds {M : Manifold} : values_at_zero_axiom.
Proof. exact (conj exp_0 sinh_0). Qed.

Lemma logarithm_holds {M : Manifold} : logarithm_axiom.
Proof. exact exp_ln. Qed.

Lemma hyperbolic_cosine_holds {M : Manifold} : hyperbolic_cosine_axiom.
Proof. intros x. pose proof (cosh_at_least_1 x). pose proof (cosh_square x). lra. Qed.

Lemma inverse_cosine_holds {M : Manifold} : inverse_cosine_axiom.
Proof. intros x large. pose proof (acosh_inverts x). lra. Qed.

Lemma tanh_increases x y : x < y -> tanh x < tanh y.
Proof.
  intros less. pose proof (cosh_at_least_1 x). pose proof (cosh_at_least_1 y). apply Rminus_gt_0_lt.
  replace (tanh y - tanh x) with (sinh (y - x) / (cosh x * cosh y))
    by (rewrite sinh_difference; unfold tanh; field; lra).
  apply Rdiv_lt_0_compat; [apply sinh_positive | apply Rmult_lt_0_compat]; lra.
Qed.

Lemma acosh_increases x y : 1 <= x -> x < y -> acosh x < acosh y.
Proof.
  intros large less. pose proof (sqrt_pos (x ^ 2 - 1)).
  assert (sqrt (x ^ 2 - 1) <= sqrt (y ^ 2 - 1)) by (apply sqrt_le_1_alt; nra).
  apply ln_increasing; lra.
Qed.

Lemma increasing_holds {M : Manifold} : increasing_axiom.
Proof.
  intros x y less. split_all.
  - now apply exp_increasing.
  - now apply sinh_lt.
  - now apply tanh_increases.
  - intros. now apply ln_increasing.
  - intros. apply cosh_increases; lra.
  - intros. apply acosh_increases; lra.
Qed.

(** * Derivatives *)

Lemma one_derivative_holds {M : Manifold} : one_derivative_axiom.
Proof. intros F x a b [Ha Hb]. exact (one_slope F x a b Ha Hb). Qed.

Lemma local_derivative_holds {M : Manifold} : local_derivative_axiom.
Proof. intros delta F x a G (positive & HF & same). apply (same_nearby F); [now exists delta | exact HF]. Qed.

Lemma line_derivative_holds {M : Manifold} : line_derivative_axiom.
Proof. intros a b x. differentiate. ring. Qed.

Lemma sum_rule_holds {M : Manifold} : sum_rule_axiom.
Proof. intros F x a G b [HF HG]. now apply derivative_sum. Qed.

Lemma product_rule_holds {M : Manifold} : product_rule_axiom.
Proof. intros F x a G b [HF HG]. now apply derivative_product. Qed.

Lemma chain_rule_holds {M : Manifold} : chain_rule_axiom.
Proof. intros F x a G b [HF HG]. now apply derivative_composite. Qed.

Lemma derivative_acosh x : x > 1 -> has_derivative acosh x (1 / sqrt (x ^ 2 - 1)).
Proof.
  intros large. assert (positive : 0 < x ^ 2 - 1) by nra. pose proof (sqrt_lt_R0 _ positive).
  unfold acosh. differentiate; [lra .. | field; lra].
Qed.

Lemma elementary_derivatives_holds {M : Manifold} : elementary_derivatives_axiom.
Proof.
  intros x. pose proof (cosh_at_least_1 x). split_all.
  - intros nonzero. differentiate; [exact nonzero | now field].
  - intros positive. differentiate; [exact positive | unfold Rdiv; ring].
  - apply derivative_iff, derivable_pt_lim_exp.
  - intros positive. differentiate; [exact positive | unfold Rdiv; ring].
  - differentiate. ring.
  - differentiate. ring.
  - unfold tanh. differentiate; [| field]; lra.
  - intros nonzero%sinh_nonzero. unfold coth. differentiate; [exact nonzero | now field].
  - unfold Rdiv. rewrite Rmult_1_l. apply derivative_iff, derivable_pt_lim_arcsinh.
  - apply derivative_acosh.
  - apply derivative_iff, derivable_pt_lim_sin.
  - apply derivative_iff, derivable_pt_lim_cos.
Qed.

Lemma mean_value_holds {M : Manifold} : mean_value_axiom.
Proof.
  intros a b F D [less slopes]. destruct (MVT_cor2 F D a b less) as (s & difference & between).
  - intros t between. now apply derivative_iff, slopes.
  - exists s. lra.
Qed.

Lemma derivative_is_a_limit_holds {M : Manifold} : derivative_is_a_limit_axiom.
Proof.
  intros epsilon F x a [positive HF]. rewrite linear_approximation in HF.
  destruct (HF epsilon positive) as (delta & delta_positive & small).
  exists delta. split; [exact delta_positive |]. intros t close.
  specialize (small (x + t)). replace (x + t - x) with t in small by ring. apply small. lra.
Qed.

(** * Completeness and choice *)

Lemma least_upper_bound_holds {M : Manifold} : least_upper_bound_axiom.
Proof. intros S b [inhabited above]. exact (supremum S b inhabited above). Qed.

Lemma countable_choice_holds {M : Manifold} : countable_choice_axiom.
Proof.
  intros A each. exists (fun k => epsilon (inhabits some_point) (A k)).
  intros k is_natural. now apply epsilon_spec, each.
Qed.

(** P holds up to the supremum of the times that it reaches. If that were at most b, the step would pass it. *)
Lemma continuous_induction_holds {M : Manifold} : continuous_induction_axiom.
Proof.
  intros b P step t inside. apply NNPP. intros fails.
  set (reached r := forall s, s >= 0 /\ s < r -> P s).
  assert (start : reached 0) by (intros s impossible; lra).
  assert (stops : forall r, reached r -> r <= t).
  { intros r holds. apply Rnot_gt_le. intros beyond. apply fails, holds. lra. }
  destruct (supremum reached t (ex_intro _ 0 start) stops) as (r & upper & least).
  assert (so_far : reached r).
  { intros s [nonnegative below]. destruct (least s below) as (q & holds & beyond). now apply holds. }
  destruct (step r) as (delta & positive & onward).
  { pose proof (upper 0 start). pose proof (stops r so_far). split_all; [lra | lra | exact so_far]. }
  assert (r + delta <= r); [| lra].
  apply upper. intros s below. destruct (Rlt_le_dec s r); [apply so_far | apply onward]; lra.
Qed.
