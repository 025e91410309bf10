(** Real 1 x 1 matrices meet the axioms about matrices, and the line is the cone of the positive ones. *)

Require Import Lra.
From Horoball Require Import Facts Calculus Line.

Lemma semidefinite_iff A : semidefinite A <-> 0 <= A tt.
Proof.
  split.
  - intros [_ H]. specialize (H (single 1)). on_the_line. lra.
  - intros nonnegative. split; [reflexivity |]. intros Y. on_the_line. nra.
Qed.

Lemma definite_iff A : definite A <-> 0 < A tt.
Proof.
  split.
  - intros [_ H]. assert (nonzero : single 1 <> single 0) by (intros same%(f_equal (fun Y => Y tt)); lra).
    specialize (H _ nonzero). on_the_line. lra.
  - intros positive. split; [reflexivity |]. intros Y nonzero. on_the_line.
    assert (0 < Y tt * Y tt); [| nra]. apply Rsqr_pos_lt. contradict nonzero. now apply same_single.
Qed.

Lemma frobenius_holds : @frobenius_axiom line.
Proof. intros A. on_the_line. split; [nra |]. intros vanishes%Rmult_integral. by_components. tauto. Qed.

Lemma inverse_matrix_holds : @inverse_matrix_axiom line.
Proof.
  intros A (Z & undoes%(f_equal (fun Y => Y tt)) & _). on_the_line.
  assert (A tt <> 0) by (intros vanishes; rewrite vanishes in undoes; lra).
  split; by_components; now field.
Qed.

Lemma matrix_root_holds : @matrix_root_axiom line.
Proof.
  intros A nonnegative%semidefinite_iff. split_all.
  - apply semidefinite_iff. exact (sqrt_pos _).
  - on_the_line. by_components. now apply sqrt_sqrt.
  - intros positive%definite_iff%sqrt_lt_R0. exists (single (/ sqrt (A tt))).
    on_the_line. split; by_components; field; lra.
Qed.

Lemma spectral_theorem_holds : @spectral_theorem_axiom line.
Proof. intros A _. exists identity, A. on_the_line. split_all; trivial; by_components; ring. Qed.

Lemma spectral_function_holds : @spectral_function_axiom line.
Proof.
  intros c b h [[unitary%(f_equal (fun Y => Y tt)) _] _]. on_the_line.
  assert (turn : forall s, c tt * s * c tt = s) by (intros; ring [unitary]). now rewrite !turn.
Qed.

(** The one entry is the one eigenvalue. *)
Lemma eigenvalues_holds : @eigenvalues_axiom line.
Proof.
  intros A h s _. exists (INR 1). split; [now exists 1%nat |]. exists (fun _ => A tt).
  rewrite !sum_to_natural. on_the_line. split; ring.
Qed.

Lemma matrix_logarithm_holds : @matrix_logarithm_axiom line.
Proof. intros A positive%definite_iff. on_the_line. split; [reflexivity |]. by_components. now apply exp_ln. Qed.

Lemma commuting_matrices_holds : @commuting_matrices_axiom line.
Proof. intros b A _. exact I. Qed.

(** * The cone *)

Lemma cone_points_holds : @cone_points_axiom line.
Proof.
  intros x A _. split_all; [apply definite_iff; exact (exp_pos x) | exact (ln_exp x) |].
  intros positive%definite_iff. on_the_line. by_components. now apply exp_ln.
Qed.

Lemma cone_tangents_holds : @cone_tangents_axiom line.
Proof.
  intros x v _. exists (single (v tt * exp x)). on_the_line. split; [reflexivity |].
  by_components. field. apply exp_nonzero.
Qed.

Lemma cone_metric_holds : @cone_metric_axiom line.
Proof. intros U V x _. on_the_line. field. apply exp_nonzero. Qed.

Lemma diagonal_geodesic_holds : @diagonal_geodesic_axiom line.
Proof.
  intros x F b (_ & factors%(f_equal (fun Y => Y tt)) & _). on_the_line.
  assert (scales : forall s, F tt * s * F tt = exp x * s) by (intros; rewrite factors; ring).
  by_components. rewrite !scales, exp_plus. do 2 f_equal. field. apply exp_nonzero.
Qed.
