(** What the words for numbers and vectors mean. Everything here is defined from Coq's libraries. *)

Require Export Reals.
From Coquelicot Require Derive Hierarchy.
Open Scope R_scope.

Definition natural (x : R) : Prop := exists n : nat, x = INR n.

Fixpoint sum_below (F : R -> R) (n : nat) : R :=
  match n with O => 0 | S m => sum_below F m + F (INR m) end.

(** F 0 + ... + F (n - 1), for a natural number n. *)
Definition sum (F : R -> R) (n : R) : R := sum_below F (Z.to_nat (Int_part n)).

Definition has_derivative (F : R -> R) (x slope : R) : Prop :=
  @Derive.is_derive Hierarchy.R_AbsRing Hierarchy.R_NormedModule F x slope.

Definition coth (x : R) : R := cosh x / sinh x.
Definition acosh (x : R) : R := ln (x + sqrt (x ^ 2 - 1)).
Definition atanh (x : R) : R := ln ((1 + x) / (1 - x)) / 2.

(** A vector is the family of its real components. A prime marks the operations on vectors. *)
Section Vectors.
  Context {I : Type}.

  Definition zero : I -> R := fun _ => 0.
  Definition vector_add (u v : I -> R) : I -> R := fun i => u i + v i.
  Definition vector_subtract (u v : I -> R) : I -> R := fun i => u i - v i.
  Definition vector_negate (v : I -> R) : I -> R := fun i => - v i.
  Definition vector_scale (c : R) (v : I -> R) : I -> R := fun i => c * v i.
  Definition vector_divide (v : I -> R) (c : R) : I -> R := fun i => v i / c.
End Vectors.

Infix "+'" := vector_add (at level 50, left associativity).
Infix "-'" := vector_subtract (at level 50, left associativity).
Notation "-' v" := (vector_negate v) (at level 35, right associativity).
Infix "*'" := vector_scale (at level 40, left associativity).
Infix "/'" := vector_divide (at level 40, left associativity).

Definition linear_form {I} (F : (I -> R) -> R) : Prop :=
  forall c u v, F (c *' u +' v) = c * F u + F v.

Definition linear_map {I J} (F : (I -> R) -> J -> R) : Prop :=
  forall c u v, F (c *' u +' v) = c *' F u +' F v.
