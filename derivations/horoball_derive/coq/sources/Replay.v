(** The kernel's rules, as lemmas of classical logic. The exported proofs are made of these. *)

Require Import Classical FunctionalExtensionality PropExtensionality Lra List.
From Horoball Require Export Language Algebra.

(** * Negation *)

Definition Denies (B A : Prop) : Prop := B <-> ~ A.

Lemma denies_le a b : Denies (a > b) (a <= b). Proof. unfold Denies. lra. Qed.
Lemma denies_lt a b : Denies (a >= b) (a < b). Proof. unfold Denies. lra. Qed.
Lemma denies_ge a b : Denies (a < b) (a >= b). Proof. unfold Denies. lra. Qed.
Lemma denies_gt a b : Denies (a <= b) (a > b). Proof. unfold Denies. lra. Qed.
Lemma denies_plainly A : Denies (~ A) A. Proof. unfold Denies. tauto. Qed.
Lemma denies_not A : Denies A (~ A). Proof. unfold Denies. tauto. Qed.
Lemma denies_true : Denies False True. Proof. unfold Denies. tauto. Qed.
Lemma denies_false : Denies True False. Proof. unfold Denies. tauto. Qed.

Lemma denies_and {A A' B B'} : Denies A' A -> Denies B' B -> Denies (A' \/ B') (A /\ B).
Proof. unfold Denies. tauto. Qed.
Lemma denies_or {A A' B B'} : Denies A' A -> Denies B' B -> Denies (A' /\ B') (A \/ B).
Proof. unfold Denies. tauto. Qed.
Lemma denies_implies (A : Prop) {B B'} : Denies B' B -> Denies (A /\ B') (A -> B).
Proof. unfold Denies. tauto. Qed.

Lemma denies_forall T (P Q : T -> Prop) : (forall x, Denies (Q x) (P x)) -> Denies (exists x, Q x) (forall x, P x).
Proof. intro H. split; [firstorder |]. intro N. destruct (not_all_ex_not _ _ N) as [x ?]. exists x. now apply H. Qed.
Lemma denies_exists T (P Q : T -> Prop) : (forall x, Denies (Q x) (P x)) -> Denies (forall x, Q x) (exists x, P x).
Proof. firstorder. Qed.

Lemma by_denial {A B} : Denies B A -> (B -> False) -> A. Proof. unfold Denies. tauto. Qed.
Lemma clash {A B} : Denies B A -> A -> B -> False. Proof. unfold Denies. tauto. Qed.
Lemma denial_of {A B} : Denies B A -> ~ A -> B. Proof. unfold Denies. tauto. Qed.
Lemma from_denial {A B} : Denies B A -> B -> ~ A. Proof. unfold Denies. tauto. Qed.

(** * Cases, choice and induction *)

Lemma either {A B : Prop} : (A -> False) -> (B -> False) -> A \/ B -> False. Proof. tauto. Qed.
Lemma implies_or {A A' B : Prop} : Denies A' A -> (A -> B) -> A' \/ B. Proof. unfold Denies. tauto. Qed.

Lemma choose (B : Prop) {T} {P : T -> Prop} : (exists x, P x) -> (forall x, P x -> B) -> B.
Proof. firstorder. Qed.

Lemma natural_induction (P : R -> Prop) : P 0 -> (forall n, natural n -> P n -> P (n + 1)) -> forall n, natural n -> P n.
Proof.
  intros base step x [n ->]. induction n; [exact base |]. rewrite S_INR. apply step; [now exists n | assumption].
Qed.

(** * Equal terms. Formulas are equal when they are equivalent. *)

Definition same_function S T (f g : S -> T) := functional_extensionality f g.
Definition same_truth {A B} := propositional_extensionality A B.

Lemma applied {S T} {f g : S -> T} {x y} : f = g -> x = y -> f x = g y. Proof. congruence. Qed.
Lemma at_component {I} {u v : I -> R} : u = v -> forall i, u i = v i. Proof. congruence. Qed.
Lemma carried {A B : Prop} : A = B -> A -> B. Proof. now intros ->. Qed.
Lemma same_for_all T (P Q : T -> Prop) : (forall x, P x = Q x) -> (forall x, P x) = (forall x, Q x).
Proof. intro H. now rewrite (functional_extensionality P Q H). Qed.
Lemma same_for_some T (P Q : T -> Prop) : (forall x, P x = Q x) -> (exists x, P x) = (exists x, Q x).
Proof. intro H. now rewrite (functional_extensionality P Q H). Qed.

Lemma le_as_sign a b : (a <= b) = (0 <= b - a). Proof. apply same_truth. lra. Qed.
Lemma lt_as_sign a b : (a < b) = (0 < b - a). Proof. apply same_truth. lra. Qed.
Lemma ge_as_sign a b : (a >= b) = (0 <= a - b). Proof. apply same_truth. lra. Qed.
Lemma gt_as_sign a b : (a > b) = (0 < a - b). Proof. apply same_truth. lra. Qed.
Lemma eq_as_sign a b : (a = b) = (a - b = 0). Proof. apply same_truth. lra. Qed.
Lemma eq_swapped {T} (a b : T) : (a = b) = (b = a). Proof. apply same_truth. split; auto. Qed.
Lemma not_as_denial {A B} : Denies B A -> (~ A) = B. Proof. intro H. symmetry. now apply same_truth. Qed.
Lemma implies_as_or {A A'} (H : Denies A' A) (B : Prop) : (A -> B) = (A' \/ B).
Proof. apply same_truth. unfold Denies in H. tauto. Qed.

(** * Linear operations *)

Lemma form_of_zero {I} {F : (I -> R) -> R} : linear_form F -> F zero = 0.
Proof.
  intro H. specialize (H 1 zero zero). replace (1 *' zero +' zero) with (@zero I) in H; [lra |].
  extensionality i. cbv [zero vector_add vector_scale]. ring.
Qed.

Lemma form_of_sum {I} {F : (I -> R) -> R} (H : linear_form F) c u {v y} : F v = y -> F (c *' u +' v) = c * F u + y.
Proof. intros <-. apply H. Qed.

Lemma map_of_zero {I J} {F : (I -> R) -> J -> R} : linear_map F -> F zero = zero.
Proof. intro H. extensionality j. apply (@form_of_zero I (fun u => F u j)). intros c u v. now rewrite H. Qed.

Lemma map_of_sum {I J} {F : (I -> R) -> J -> R} (H : linear_map F) c u {v y} : F v = y -> F (c *' u +' v) = c *' F u +' y.
Proof. intros <-. apply H. Qed.

(** * Signs *)

Lemma differs {a b} : a <> b -> a - b <> 0. Proof. lra. Qed.
Lemma positive_nonzero {a} : 0 < a -> a <> 0. Proof. lra. Qed.
Lemma product_nonzero {a b} : a <> 0 -> b <> 0 -> a * b <> 0.
Proof. apply Rmult_integral_contrapositive_currified. Qed.
Lemma factor_nonzero a b {c} : c <> 0 -> a * b = c -> a <> 0. Proof. intros H <- ->. apply H. ring. Qed.

Lemma number_positive n d : 0 < IZR (Zpos n) / IZR (Zpos d). Proof. apply Rdiv_lt_0_compat; now apply IZR_lt. Qed.
Lemma whole_positive n : 0 < IZR (Zpos n). Proof. now apply IZR_lt. Qed.
Lemma square_positive {a} : a <> 0 -> 0 < a ^ 2. Proof. intro H. apply Rsqr_pos_lt in H. unfold Rsqr in H. lra. Qed.
Lemma product_positive {a b} : 0 < a -> 0 < b -> 0 < a * b. Proof. apply Rmult_lt_0_compat. Qed.
Lemma product_nonnegative {a b} : 0 <= a -> 0 <= b -> 0 <= a * b. Proof. apply Rmult_le_pos. Qed.
Lemma weakly {a} : 0 < a -> 0 <= a. Proof. lra. Qed.
Lemma zero_multiple {a} b : a = 0 -> 0 <= a * b. Proof. intros ->. lra. Qed.
Lemma sum_positive {a b} : 0 < a -> 0 <= b -> 0 < a + b. Proof. lra. Qed.
Lemma impossible_sum {a} : 0 < a -> a = 0 -> False. Proof. lra. Qed.

(** * Products of matrices and their adjoints, whatever the brackets *)

Inductive monomial := One | Letter (i : nat) | Star (a : monomial) | Times (a b : monomial).

Fixpoint letters (starred : bool) (a : monomial) : list (bool * nat) :=
  match a with
  | One => nil
  | Letter i => (starred, i) :: nil
  | Star b => letters (negb starred) b
  | Times b c => if starred then letters starred c ++ letters starred b else letters starred b ++ letters starred c
  end.

Section Words.
  Variables (M : Manifold) (matrices : list Matrix).

  Fixpoint matrix_value (a : monomial) : Matrix :=
    match a with
    | One => identity
    | Letter i => nth i matrices identity
    | Star b => adjoint (matrix_value b)
    | Times b c => product (matrix_value b) (matrix_value c)
    end.

  Let star_if (starred : bool) (A : Matrix) := if starred then adjoint A else A.
  Let spelled := fold_right (fun own => product (star_if (fst own) (nth (snd own) matrices identity))) identity.

  Lemma spelled_together u v : spelled (u ++ v) = product (spelled u) (spelled v).
  Proof. induction u; simpl; [now rewrite identity_on_the_left | now rewrite IHu, product_associative]. Qed.

  Lemma adjoint_of_identity : adjoint identity = identity.
  Proof.
    rewrite <- (identity_on_the_right (adjoint identity)). rewrite <- (adjoint_twice identity) at 2.
    now rewrite <- adjoint_of_product, identity_on_the_right, adjoint_twice.
  Qed.

  Lemma spelled_letters a : forall starred, spelled (letters starred a) = star_if starred (matrix_value a).
  Proof.
    induction a; intros [|]; simpl; rewrite ?spelled_together, ?IHa, ?IHa1, ?IHa2; simpl;
      now rewrite ?adjoint_of_identity, ?identity_on_the_right, ?adjoint_twice, ?adjoint_of_product.
  Qed.

  Lemma same_word a b : letters false a = letters false b -> matrix_value a = matrix_value b.
  Proof. intro H. pose proof (spelled_letters a false) as A. now rewrite H, spelled_letters in A. Qed.
End Words.
