(** Equations, signs and numbers that are not zero, in any polynomial. *)

Require Import Reals Lra.
Open Scope R_scope.

(** * Equations: a multiple of the difference is a combination of relations. *)

Lemma with_relation {s a b} (H : s = 0) m q : a = b -> s * m + q * (a - b) = 0.
Proof. intros ->. rewrite H. ring. Qed.

Lemma by_elimination {m s a b} : m <> 0 -> s = 0 -> (a - b) * m = s -> a = b.
Proof. intros N -> [H | H]%Rmult_integral; [lra | contradiction]. Qed.

Lemma quotient_of_zero {a} b : a = 0 -> a / b = 0. Proof. intros ->. apply Rmult_0_l. Qed.
Lemma quotient_relation a {b} : b <> 0 -> b * (a / b) = a. Proof. intro. now field. Qed.

(** * Numbers that are not zero *)

Lemma nonzero_one : 1 <> 0. Proof. lra. Qed.
Lemma nonzero_zero {a} : a <> 0 -> a = 0 -> False. Proof. easy. Qed.
Lemma nonzero_product {a b} : a <> 0 -> b <> 0 -> a * b <> 0.
Proof. apply Rmult_integral_contrapositive_currified. Qed.
Lemma nonzero_power {a} n : a <> 0 -> a ^ n <> 0. Proof. apply pow_nonzero. Qed.
Lemma nonzero_factor {a b c} : c <> 0 -> a * b = c -> a <> 0. Proof. intros H <- ->. apply H. ring. Qed.

(** * Signs *)

Definition above (strictly : bool) (x : R) : Prop := if strictly then 0 < x else 0 <= x.

Lemma from_positive {a} : 0 < a -> above true a. Proof. easy. Qed.
Lemma from_nonnegative {a} : 0 <= a -> above false a. Proof. easy. Qed.
Lemma to_positive {a} : above true a -> 0 < a. Proof. easy. Qed.
Lemma to_nonnegative {s a} : above s a -> 0 <= a. Proof. destruct s; simpl; lra. Qed.
Lemma to_nonzero {a} : above true a -> a <> 0. Proof. simpl. lra. Qed.

Lemma above_zero : above false 0. Proof. apply Rle_refl. Qed.
Lemma above_whole n : above true (IZR (Zpos n)). Proof. now apply IZR_lt. Qed.
Lemma above_fraction n d : above true (IZR (Zpos n) / IZR (Zpos d)).
Proof. apply Rdiv_lt_0_compat; apply above_whole. Qed.
Lemma above_quotient {a b} : above true a -> above true b -> above true (a / b). Proof. apply Rdiv_lt_0_compat. Qed.
Lemma above_same {s a b} : above s a -> b = a -> above s b. Proof. now intros H ->. Qed.
Lemma above_nonzero {s a} : above s a -> a <> 0 -> above true a. Proof. destruct s; simpl; lra. Qed.
Lemma above_sum {s t a b} : above s a -> above t b -> above (s || t) (a + b). Proof. destruct s, t; simpl; lra. Qed.
Lemma above_product {s t a b} : above s a -> above t b -> above (s && t) (a * b).
Proof. destruct s, t; simpl; nra. Qed.
Lemma above_power {s a} n : above s a -> above s (a ^ n). Proof. destruct s; [apply pow_lt | apply pow_le]. Qed.
Lemma above_square a : above false (a ^ 2). Proof. apply pow2_ge_0. Qed.
Lemma above_nonzero_square {a} : a <> 0 -> above true (a ^ 2).
Proof. intro H. exact (above_nonzero (above_square a) (nonzero_power 2 H)). Qed.
Lemma above_factor {s a b c} : above s c -> above true b -> a * b = c -> above s a.
Proof. intros H B <-. destruct s; simpl in *; nra. Qed.
Lemma opposite_signs {s a b} : above s a -> above true b -> a + b = 0 -> False. Proof. destruct s; simpl; lra. Qed.

(** * Cases, and a new variable *)

Lemma by_sign x (goal : Prop) : (0 < x -> goal) -> (0 < - x -> goal) -> (x = 0 -> goal) -> goal.
Proof. intros P N Z. destruct (Rtotal_order x 0) as [? | [? | ?]]; [apply N | apply Z | apply P]; lra. Qed.

Lemma by_substitution (F : R -> R) y {x} {goal : Prop} : x = F y -> (forall t, x = F t -> goal) -> goal.
Proof. eauto. Qed.

Lemma by_bounded_substitution (F : R -> R) y {x l h} {goal : Prop} : x = F y -> above true (y - l) -> above true (h - y) ->
  (forall t, x = F t -> 0 < t - l -> 0 < h - t -> goal) -> goal.
Proof. eauto. Qed.
