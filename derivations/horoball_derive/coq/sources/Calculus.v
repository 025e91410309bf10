(** Sums, suprema, derivatives and hyperbolic functions, in the forms that Analysis.v and the model need. *)

Require Import Lra.
From Horoball Require Import Numbers.

Ltac split_all := repeat match goal with |- _ /\ _ => split end.

(** Decides a linear inequality with absolute values. *)
Ltac by_signs := unfold Rabs in *; repeat destruct Rcase_abs; lra.

(** * Sums and suprema *)

Lemma sum_to_natural F n : sum F (INR n) = sum_below F n.
Proof. unfold sum. now rewrite Int_part_INR, Znat.Nat2Z.id. Qed.

Lemma supremum (S : R -> Prop) b : (exists t, S t) -> (forall t, S t -> t <= b) ->
  exists s, (forall t, S t -> t <= s) /\ (forall c, c < s -> exists t, S t /\ t > c).
Proof.
  intros inhabited above.
  destruct (completeness S (ex_intro _ b above) inhabited) as (s & upper & least).
  exists s. split; [exact upper |]. intros c below.
  apply Classical_Prop.NNPP. intros none. apply (Rlt_not_le _ _ below), least.
  intros t member. apply Rnot_gt_le. eauto.
Qed.

(** * Neighbourhoods *)

Definition near (x : R) (P : R -> Prop) : Prop :=
  exists delta, delta > 0 /\ forall t, x - delta < t < x + delta -> P t.

Lemma near_itself x P : near x P -> P x.
Proof. intros (delta & positive & holds). apply holds. lra. Qed.

Lemma near_both x (P Q S : R -> Prop) : near x P -> near x Q -> (forall t, P t -> Q t -> S t) -> near x S.
Proof.
  intros (d & d_positive & HP) (e & e_positive & HQ) follows.
  exists (Rmin d e). split; [now apply Rmin_pos |]. intros t close.
  pose proof (Rmin_l d e). pose proof (Rmin_r d e). apply follows; [apply HP | apply HQ]; lra.
Qed.

Lemma near_weaken x (P Q : R -> Prop) : near x P -> (forall t, P t -> Q t) -> near x Q.
Proof. intros HP follows. apply (near_both x P P); auto. Qed.

Lemma near_between a x b : a < x < b -> near x (fun t => a < t < b).
Proof.
  intros inside. exists (Rmin (x - a) (b - x)). split; [apply Rmin_pos; lra |].
  pose proof (Rmin_l (x - a) (b - x)). pose proof (Rmin_r (x - a) (b - x)). intros. lra.
Qed.

(** * Derivatives *)

Lemma derivative_iff F x a : has_derivative F x a <-> derivable_pt_lim F x a.
Proof. apply Derive.is_derive_Reals. Qed.

Lemma one_slope F x a b : has_derivative F x a -> has_derivative F x b -> a = b.
Proof. rewrite !derivative_iff. apply uniqueness_limite. Qed.

Lemma same_slope F x a b : has_derivative F x a -> a = b -> has_derivative F x b.
Proof. now intros H <-. Qed.

Lemma same_nearby F G x a : near x (fun t => F t = G t) -> has_derivative F x a -> has_derivative G x a.
Proof.
  intros (delta & positive & same). rewrite !derivative_iff.
  apply (derivable_pt_lim_locally_ext F G x (x - delta) (x + delta)); [lra | exact same].
Qed.

Lemma same_function F G x a : has_derivative F x a -> (forall t, F t = G t) -> has_derivative G x a.
Proof. rewrite !derivative_iff. intros H same. exact (derivable_pt_lim_ext F G x a same H). Qed.

(** The derivative is the slope of the best linear approximation. *)
Lemma linear_approximation F x a : has_derivative F x a <->
  forall epsilon, epsilon > 0 -> exists delta, delta > 0 /\
    forall y, Rabs (y - x) <= delta -> Rabs (F y - F x - a * (y - x)) <= epsilon * Rabs (y - x).
Proof.
  assert (remainder : forall h, h <> 0 ->
    Rabs (F (x + h) - F x - a * h) = Rabs ((F (x + h) - F x) / h - a) * Rabs h).
  { intros h nonzero. rewrite <- Rabs_mult. f_equal. now field. }
  rewrite derivative_iff. split; intros H epsilon positive.
  - destruct (H epsilon positive) as ([delta delta_positive] & small). cbn in small.
    exists (delta / 2). split; [lra |]. intros y.
    replace (F y) with (F (x + (y - x))) by (f_equal; ring). generalize (y - x). intros h close.
    destruct (Req_dec h 0) as [-> | nonzero].
    + rewrite Rplus_0_r. by_signs.
    + rewrite (remainder h nonzero). apply Rmult_le_compat_r; [apply Rabs_pos |]. left. apply small; lra.
  - destruct (H (epsilon / 2)) as (delta & delta_positive & small); [lra |].
    exists (mkposreal delta delta_positive). cbn. intros h nonzero close.
    specialize (small (x + h)). replace (x + h - x) with h in small by ring.
    rewrite (remainder h nonzero) in small.
    apply Rmult_le_reg_r in small; [lra | now apply Rabs_pos_lt | lra].
Qed.

(** A differentiable function is continuous. *)
Lemma near_preimage F x a P : has_derivative F x a -> near (F x) P -> near x (fun t => P (F t)).
Proof.
  rewrite derivative_iff. intros H (epsilon & positive & holds).
  destruct (derivable_continuous_pt F x (exist _ a H) epsilon positive) as (delta & delta_positive & small).
  exists delta. split; [exact delta_positive |]. intros t close. apply holds.
  destruct (Req_dec x t) as [<- | other]; [lra |].
  assert (Rabs (F t - F x) < epsilon); [| clear small; by_signs].
  apply small. split; [now split |]. apply Rabs_def1; lra.
Qed.

Lemma derivative_constant c x : has_derivative (fun _ => c) x 0.
Proof. apply derivative_iff, derivable_pt_lim_const. Qed.

Lemma derivative_identity x : has_derivative (fun t => t) x 1.
Proof. apply derivative_iff, derivable_pt_lim_id. Qed.

Lemma derivative_negative F x a : has_derivative F x a -> has_derivative (fun t => - F t) x (- a).
Proof. rewrite !derivative_iff. apply derivable_pt_lim_opp. Qed.

Lemma derivative_sum F G x a b : has_derivative F x a -> has_derivative G x b ->
  has_derivative (fun t => F t + G t) x (a + b).
Proof. rewrite !derivative_iff. apply derivable_pt_lim_plus. Qed.

Lemma derivative_difference F G x a b : has_derivative F x a -> has_derivative G x b ->
  has_derivative (fun t => F t - G t) x (a - b).
Proof. rewrite !derivative_iff. apply derivable_pt_lim_minus. Qed.

Lemma derivative_product F G x a b : has_derivative F x a -> has_derivative G x b ->
  has_derivative (fun t => F t * G t) x (a * G x + F x * b).
Proof. rewrite !derivative_iff. apply derivable_pt_lim_mult. Qed.

Lemma derivative_quotient F G x a b : has_derivative F x a -> has_derivative G x b -> G x <> 0 ->
  has_derivative (fun t => F t / G t) x ((a * G x - b * F x) / (G x * G x)).
Proof. rewrite !derivative_iff. apply derivable_pt_lim_div. Qed.

Lemma derivative_square F x a : has_derivative F x a -> has_derivative (fun t => F t ^ 2) x (2 * F x * a).
Proof.
  intros H. apply (same_function (fun t => F t * F t)); [| intros; ring].
  eapply same_slope; [exact (derivative_product F F x a a H H) | ring].
Qed.

Lemma derivative_composite F G x a b : has_derivative F x a -> has_derivative G (F x) b ->
  has_derivative (fun t => G (F t)) x (b * a).
Proof. rewrite !derivative_iff. apply derivable_pt_lim_comp. Qed.

Ltac apply_rules :=
  cbv beta;
  lazymatch goal with
  | |- has_derivative (fun _ => ?c) _ _ => apply derivative_constant
  | |- has_derivative (fun t => t) _ _ => apply derivative_identity
  | |- has_derivative (fun t => - @?F t) _ _ => eapply (derivative_negative F); apply_rules
  | |- has_derivative (fun t => @?F t + @?G t) _ _ => eapply (derivative_sum F G); apply_rules
  | |- has_derivative (fun t => @?F t - @?G t) _ _ => eapply (derivative_difference F G); apply_rules
  | |- has_derivative (fun t => @?F t * @?G t) _ _ => eapply (derivative_product F G); apply_rules
  | |- has_derivative (fun t => @?F t / @?G t) _ _ => eapply (derivative_quotient F G); apply_rules
  | |- has_derivative (fun t => @?F t ^ 2) _ _ => eapply (derivative_square F); apply_rules
  | H : has_derivative ?F ?x _ |- has_derivative ?F ?x _ => exact H
  | |- has_derivative (fun t => ?G (@?F t)) _ _ => eapply (derivative_composite F G); apply_rules
  | |- has_derivative sinh _ _ => apply derivative_iff, derivable_pt_lim_sinh
  | |- has_derivative cosh _ _ => apply derivative_iff, derivable_pt_lim_cosh
  | |- has_derivative sqrt _ _ => apply derivative_iff, derivable_pt_lim_sqrt
  | |- has_derivative ln _ _ => apply derivative_iff, derivable_pt_lim_ln
  | |- _ => idtac
  end.

(** Differentiates by the rules and the hypotheses. It leaves their side conditions, and an equation for the slope. *)
Ltac differentiate := eapply same_slope; [apply_rules | cbv beta].

(** * Hyperbolic functions *)

Lemma exp_nonzero x : exp x <> 0.
Proof. apply Rgt_not_eq, exp_pos. Qed.

(** Proves an identity by writing it as a rational one in exponentials. *)
Ltac by_exponentials :=
  unfold cosh, sinh, Rminus; repeat (rewrite exp_Ropp || rewrite exp_plus); field; auto using exp_nonzero.

Lemma cosh_square x : cosh x * cosh x = 1 + sinh x * sinh x.
Proof. by_exponentials. Qed.

Lemma cosh_sum x y : cosh (x + y) = cosh x * cosh y + sinh x * sinh y.
Proof. by_exponentials. Qed.

Lemma sinh_sum x y : sinh (x + y) = sinh x * cosh y + cosh x * sinh y.
Proof. by_exponentials. Qed.

Lemma cosh_even x : cosh (- x) = cosh x.
Proof. by_exponentials. Qed.

Lemma sinh_odd x : sinh (- x) = - sinh x.
Proof. by_exponentials. Qed.

Lemma cosh_difference x y : cosh (x - y) = cosh x * cosh y - sinh x * sinh y.
Proof. by_exponentials. Qed.

Lemma sinh_difference x y : sinh (x - y) = sinh x * cosh y - cosh x * sinh y.
Proof. by_exponentials. Qed.

Lemma cosh_at_least_1 x : 1 <= cosh x.
Proof. unfold cosh. pose proof (exp_ineq1_le x). pose proof (exp_ineq1_le (- x)). lra. Qed.

Lemma sinh_positive x : 0 < x -> 0 < sinh x.
Proof. rewrite <- sinh_0 at 2. apply sinh_lt. Qed.

Lemma sinh_nonzero x : x <> 0 -> sinh x <> 0.
Proof. intros nonzero vanishes. now rewrite <- (arcsinh_sinh x), vanishes, arcsinh_0 in nonzero. Qed.

Lemma tanh_positive x : 0 < x -> 0 < tanh x.
Proof. intros. pose proof (cosh_at_least_1 x). apply Rdiv_lt_0_compat; [now apply sinh_positive | lra]. Qed.

Lemma cosh_increases x y : 0 <= x -> x < y -> cosh x < cosh y.
Proof.
  intros nonnegative less.
  destruct (MVT_cor2 cosh sinh x y less) as (c & difference & between); [intros; apply derivable_pt_lim_cosh |].
  assert (0 < sinh c * (y - x)); [apply Rmult_lt_0_compat; [apply sinh_positive |] |]; lra.
Qed.

Lemma acosh_inverts x : 1 <= x -> 0 <= acosh x /\ cosh (acosh x) = x.
Proof.
  intros large. unfold acosh. pose proof (sqrt_pos (x ^ 2 - 1)) as nonnegative.
  assert (square : sqrt (x ^ 2 - 1) * sqrt (x ^ 2 - 1) = x ^ 2 - 1) by (apply sqrt_sqrt; nra).
  set (r := sqrt (x ^ 2 - 1)) in *. split.
  - apply Rnot_lt_le. intros negative. rewrite <- ln_1 in negative. apply ln_lt_inv in negative; lra.
  - unfold cosh. rewrite exp_Ropp, exp_ln by lra. field_simplify_eq; lra.
Qed.

Lemma acosh_cosh x : 0 <= x -> acosh (cosh x) = x.
Proof.
  intros nonnegative. destruct (acosh_inverts (cosh x) (cosh_at_least_1 x)) as [also same].
  pose proof (cosh_increases x (acosh (cosh x))). pose proof (cosh_increases (acosh (cosh x)) x). lra.
Qed.
