(** A proved test that two expressions in +, -, * and / have the same value.

    Each becomes a quotient of polynomials. A variable may be known to equal an earlier expression, or its reciprocal. *)

Require Import QArith Qreals Reals List Lra.
From Coq.micromega Require EnvRing.
Import ListNotations.
Local Open Scope R_scope.

Inductive expression :=
| Int (n : Z)
| Var (i : positive)
| Add (a b : expression)
| Sub (a b : expression)
| Mul (a b : expression)
| Neg (a : expression)
| Over (a : expression) (n : positive)
| Pow (a : expression) (n : nat).

Inductive known :=
| Nothing
| Equal (i : positive) (a : expression) (rest : known)
| Reciprocal (i : positive) (a : expression) (rest : known).

(** The values of the variables: that of 1 at the root, those of the even ones on the left. *)
Inductive values := Leaf | Node (even : values) (x : R) (odd : values).

Fixpoint lookup (v : values) (i : positive) : R :=
  match v, i with
  | Leaf, _ => 0
  | Node _ x _, xH => x
  | Node even _ _, xO j => lookup even j
  | Node _ _ odd, xI j => lookup odd j
  end.

Fixpoint value (v : values) (e : expression) : R :=
  match e with
  | Int n => IZR n
  | Var i => lookup v i
  | Add a b => value v a + value v b
  | Sub a b => value v a - value v b
  | Mul a b => value v a * value v b
  | Neg a => - value v a
  | Over a n => value v a / IZR (Zpos n)
  | Pow a n => value v a ^ n
  end.

Fixpoint given (v : values) (k : known) (goal : Prop) : Prop :=
  match k with
  | Nothing => goal
  | Equal i a rest => lookup v i = value v a -> given v rest goal
  | Reciprocal i a rest => lookup v i * value v a = 1 -> given v rest goal
  end.

Global Strategy expand [given value lookup].

(** Polynomials are those of Coq's library, with rational coefficients in lowest terms. *)
Module Polynomial.
  Definition t := EnvRing.Pol Q.
  Definition minus' (p q : Q) := Qred (p - q).
  Definition constant (q : Q) : t := EnvRing.Pc q.
  Definition variable : positive -> t := EnvRing.mk_X 0%Q 1%Q.
  Definition add : t -> t -> t := EnvRing.Padd 0%Q Qplus' Qeq_bool.
  Definition mul : t -> t -> t := EnvRing.Pmul 0%Q 1%Q Qplus' Qmult' Qeq_bool.
  Definition neg : t -> t := EnvRing.Popp Qopp.
  Definition same : t -> t -> bool := EnvRing.Peq Qeq_bool.
  Definition at_ (v : values) : t -> R := EnvRing.Pphi Rplus Rmult Q2R (lookup v).

  Lemma Q2R_reduced q : Q2R (Qred q) = Q2R q.
  Proof. apply Qeq_eqR, Qred_correct. Qed.

  Lemma morphism : ring_morph 0 1 Rplus Rmult Rminus Ropp eq 0%Q 1%Q Qplus' Qmult' minus' Qopp Qeq_bool Q2R.
  Proof.
    constructor; intros; unfold Qplus', Qmult', minus'; rewrite ?Q2R_reduced;
      auto using Q2R_plus, Q2R_mult, Q2R_minus, Q2R_opp, Qeq_eqR, Qeq_bool_eq; unfold Q2R; simpl; lra.
  Qed.

  Local Definition setoid := @eq_equivalence R.
  Local Definition extension := Eq_ext Rplus Rmult Ropp.
  Local Definition ring := Rth_ARth setoid extension RTheory.

  Lemma at_variable v i : lookup v i = at_ v (variable i).
  Proof. exact (EnvRing.mkX_ok setoid extension ring morphism i (lookup v)). Qed.
  Lemma at_add v p q : at_ v (add p q) = at_ v p + at_ v q.
  Proof. exact (EnvRing.Padd_ok setoid extension ring morphism q p (lookup v)). Qed.
  Lemma at_mul v p q : at_ v (mul p q) = at_ v p * at_ v q.
  Proof. exact (EnvRing.Pmul_ok setoid extension ring morphism p q (lookup v)). Qed.
  Lemma at_neg v p : at_ v (neg p) = - at_ v p.
  Proof. exact (EnvRing.Popp_ok setoid extension ring morphism p (lookup v)). Qed.
  Lemma at_same v p q : same p q = true -> at_ v p = at_ v q.
  Proof. exact (fun H => EnvRing.Peq_ok setoid extension morphism p q H (lookup v)). Qed.
  Lemma at_constant v n d : at_ v (constant (n # d)) = IZR n / IZR (Zpos d).
  Proof. reflexivity. Qed.
End Polynomial.
Import Polynomial.

Definition quotient : Type := t * t.
Definition whole (p : t) : quotient := (p, constant 1).
Definition times (a b : quotient) : quotient := (mul (fst a) (fst b), mul (snd a) (snd b)).
Definition opposite (a : quotient) : quotient := (neg (fst a), snd a).
Definition plus (a b : quotient) : quotient :=
  if same (snd a) (snd b) then (add (fst a) (fst b), snd a)
  else (add (mul (fst a) (snd b)) (mul (fst b) (snd a)), mul (snd a) (snd b)).
Fixpoint power (a : quotient) (n : nat) : quotient :=
  match n with O => whole (constant 1) | S m => times a (power a m) end.

Fixpoint normal (meaning : positive -> quotient) (e : expression) : quotient :=
  match e with
  | Int n => whole (constant (n # 1))
  | Var i => meaning i
  | Add a b => plus (normal meaning a) (normal meaning b)
  | Sub a b => plus (normal meaning a) (opposite (normal meaning b))
  | Mul a b => times (normal meaning a) (normal meaning b)
  | Neg a => opposite (normal meaning a)
  | Over a n => times (normal meaning a) (whole (constant (1 # n)))
  | Pow a n => power (normal meaning a) n
  end.

Definition with_meaning (i : positive) (q : quotient) (meaning : positive -> quotient) (j : positive) : quotient :=
  if Pos.eqb j i then q else meaning j.

Fixpoint agree (meaning : positive -> quotient) (k : known) (a b : expression) : bool :=
  match k with
  | Nothing => same (fst (plus (normal meaning a) (opposite (normal meaning b)))) (constant 0)
  | Equal i e rest => agree (with_meaning i (normal meaning e) meaning) rest a b
  | Reciprocal i e rest => let q := normal meaning e in agree (with_meaning i (snd q, fst q) meaning) rest a b
  end.

Section Soundness.
  Variable v : values.

  Definition stands_for (q : quotient) (x : R) : Prop := at_ v (snd q) <> 0 /\ at_ v (fst q) = x * at_ v (snd q).

  Lemma whole_ok p x : at_ v p = x -> stands_for (whole p) x.
  Proof. intros <-. split; cbn [whole fst snd]; rewrite at_constant; lra. Qed.

  Lemma times_ok a b x y : stands_for a x -> stands_for b y -> stands_for (times a b) (x * y).
  Proof.
    intros [? A] [? B]. split; cbn [times fst snd]; rewrite !at_mul.
    - now apply Rmult_integral_contrapositive_currified.
    - rewrite A, B. ring.
  Qed.

  Lemma opposite_ok a x : stands_for a x -> stands_for (opposite a) (- x).
  Proof. intros [? A]. split; cbn [opposite fst snd]; auto. rewrite at_neg, A. ring. Qed.

  Lemma plus_ok a b x y : stands_for a x -> stands_for b y -> stands_for (plus a b) (x + y).
  Proof.
    intros [? A] [? B]. unfold plus. destruct (same (snd a) (snd b)) eqn:E; split; cbn [fst snd]; auto.
    - rewrite at_add, A, B, (at_same v _ _ E). ring.
    - rewrite at_mul. now apply Rmult_integral_contrapositive_currified.
    - rewrite at_add, !at_mul, A, B. ring.
  Qed.

  Definition is_right (meaning : positive -> quotient) : Prop := forall i, stands_for (meaning i) (lookup v i).

  Lemma normal_ok meaning e : is_right meaning -> stands_for (normal meaning e) (value v e).
  Proof.
    intro H. induction e; cbn [normal value]; unfold Rminus, Rdiv; auto using plus_ok, times_ok, opposite_ok.
    - apply whole_ok. rewrite at_constant. lra.
    - apply times_ok, whole_ok; auto. rewrite at_constant. lra.
    - induction n; cbn [power pow]; auto using times_ok. apply whole_ok. rewrite at_constant. lra.
  Qed.

  Lemma with_meaning_ok meaning i q : is_right meaning -> stands_for q (lookup v i) -> is_right (with_meaning i q meaning).
  Proof. intros ? ? j. unfold with_meaning. destruct (Pos.eqb_spec j i) as [-> |]; auto. Qed.

  Lemma agree_ok k a b : forall meaning, is_right meaning -> agree meaning k a b = true -> given v k (value v a = value v b).
  Proof.
    induction k as [| i e rest IH | i e rest IH]; intros meaning H E; cbn [agree given] in *.
    - destruct (plus_ok _ _ _ _ (normal_ok _ a H) (opposite_ok _ _ (normal_ok _ b H))) as [N Z].
      rewrite (at_same v _ _ E), at_constant in Z. apply (Rmult_eq_reg_r _ _ _) with (2 := N). lra.
    - intro K. refine (IH _ _ E). apply with_meaning_ok; auto. rewrite K. now apply normal_ok.
    - intro K. refine (IH _ _ E). apply with_meaning_ok; auto.
      destruct (normal_ok _ e H) as [N Z]. split; cbn [fst snd]; rewrite Z.
      + apply Rmult_integral_contrapositive_currified; auto. intro O. rewrite O in K. lra.
      + rewrite <- Rmult_assoc, K. ring.
  Qed.
End Soundness.

Inductive equation := Equation (k : known) (a b : expression).

Definition checks (e : equation) : bool :=
  let (k, a, b) := e in agree (fun i => whole (variable i)) k a b.

Theorem by_algebra (v : values) (e : equation) :
  checks e = true -> let (k, a, b) := e in given v k (value v a = value v b).
Proof. destruct e. apply agree_ok. intro i. apply whole_ok. symmetry. apply at_variable. Qed.
