(** The real line as a manifold. It is at once the hyperbola (cosh x, sinh x) of the Minkowski plane, which is
    hyperbolic space of one dimension, and the cone of the positive 1 x 1 matrices exp x. *)

Require Import Lra ClassicalEpsilon FunctionalExtensionality.
From Horoball Require Import Facts Calculus.

(** A tangent vector, or a matrix, has one component. *)
Notation single x := (fun _ : unit => x).

Inductive axis := time | space.

Definition plane (t s : R) (i : axis) : R := match i with time => t | space => s end.

Definition hyperbola (x : R) : axis -> R := plane (cosh x) (sinh x).

Definition lorentz (a b : axis -> R) : R := a space * b space - a time * b time.

(** A number with the property, if there is one. *)
Definition choose (P : R -> Prop) : R := epsilon (inhabits 0) P.

Lemma chosen (P : R -> Prop) : (exists x, P x) -> P (choose P).
Proof. apply epsilon_spec. Qed.

(** The derivative, where there is one. *)
Definition slope (f : R -> R) (x : R) : R := choose (has_derivative f x).

Definition three_derivatives (f f1 f2 f3 : R -> R) (t : R) : Prop :=
  has_derivative f t (f1 t) /\ has_derivative f1 t (f2 t) /\ has_derivative f2 t (f3 t).

Definition thrice_differentiable (f : R -> R) (x : R) : Prop :=
  near x (three_derivatives f (slope f) (slope (slope f)) (slope (slope (slope f)))).

(** No point of C lies beyond p in the direction of x, which makes p the nearest to x. *)
Definition is_projection (C : R -> Prop) (x p : R) : Prop := C p /\ forall y, C y -> (x - p) * (y - p) <= 0.

(** The line through (x, f x) with the slope g lies below f. *)
Definition supports (f : R -> R) (x g : R) : Prop := forall y, f y >= f x + g * (y - x).

(** The limit of |p - (q + t v)| - t |v|. *)
Definition line_busemann (q v p : R) : R :=
  if Rlt_dec 0 v then q - p else if Rlt_dec v 0 then p - q else Rabs (q - p).

Lemma same_single (u v : unit -> R) : u tt = v tt -> u = v.
Proof. intros same. extensionality i. now destruct i. Qed.

Lemma same_plane (a b : axis -> R) : a time = b time -> a space = b space -> a = b.
Proof. intros. extensionality i. now destruct i. Qed.

Ltac by_components :=
  lazymatch goal with
  | |- @eq R _ _ => idtac
  | |- _ => first [apply same_single | apply same_plane]
  end;
  cbv beta iota delta
    [zero vector_add vector_subtract vector_negate vector_scale vector_divide plane hyperbola lorentz].

#[export, refine] Instance line : Manifold := {|
  Point := R;
  some_point := 0;
  tangent_index := unit;
  ambient_index := axis;
  matrix_index := unit;

  inner u v := u tt * v tt;
  dist x y := Rabs (y - x);
  exp_map x v := x + v tt;
  log_map x y := single (y - x);
  transport _ _ v := v;
  busemann q v p := line_busemann q (v tt) p;
  (* A line has no tangent plane, so every bound on the sectional curvature holds. *)
  curvature_at_least _ := True;
  hyperbolic kappa := kappa = 1;

  differentiable f x := has_derivative f x (slope f x);
  smooth := thrice_differentiable;
  gradient f x := single (slope f x);
  hessian f x u := single (slope (slope f) x * u tt);
  inverse_hessian f x u := single (u tt / slope (slope f) x);
  third f x u v w := slope (slope (slope f)) x * u tt * v tt * w tt;
  project C x := choose (is_projection C x);
  prox f x step := choose (fun p => supports f p ((x - p) / step));

  minkowski := lorentz;
  time_axis := plane 1 0;
  position := hyperbola;
  arrow x v := plane (v tt * sinh x) (v tt * cosh x);
  normalised a := arcsinh (sqrt (- (1 / lorentz a a)) * a space);
  positive_part a i := Rmax (a i) 0;

  product A B := single (A tt * B tt);
  adjoint A := A;
  identity := single 1;
  trace A := A tt;
  diagonal _ := True;
  distinct _ := True;
  inverse A := single (/ A tt);
  matrix_root A := single (sqrt (A tt));
  spectral h A := single (h (A tt));
  matrix_log A := single (ln (A tt));
  determinant A := A tt;
  jacobian A := A tt ^ 2;
  size := 1;
  hermitian_dimension := 1;
  real_entry A _ _ := A tt;
  imaginary_entry _ _ _ := 0;
  entrywise A B := single (A tt * B tt);
  conjugate A := A;
  is_a_turn_of A B := A = B;
  matrix_cone := True;
  matrix_of x := single (exp x);
  point_of A := ln (A tt);
  tangent_of x V := single (V tt / exp x)
|}.
Proof.
  all: abstract (
    unfold linear_form, linear_map; intros; first [apply Rabs_minus_sym | by_components; unfold Rdiv; ring]).
Defined.

(** Puts in the meanings above, which leaves a statement about numbers. *)
Ltac on_the_line :=
  cbv beta iota delta [norm geodesic time_part euclidean maximum matrix_exp horofunction] in *;
  cbn -[pow] in *;
  cbv beta iota delta [zero vector_add vector_subtract vector_negate vector_scale vector_divide lorentz] in *;
  cbn -[pow] in *.

Lemma slope_is f x a : has_derivative f x a -> slope f x = a.
Proof. intros H. apply (one_slope f x); [apply (chosen (has_derivative f x)); now exists a | exact H]. Qed.

Lemma differentiable_with f x a : has_derivative f x a -> has_derivative f x (slope f x).
Proof. intros H. now rewrite (slope_is f x a). Qed.

Lemma the_line_is_not_trivial :
  hyperbolic 1 /\ matrix_cone /\ curvature_at_least 0 /\ exists x y : Point, dist x y > 0.
Proof. on_the_line. split_all; trivial. exists 0, 1. by_signs. Qed.
