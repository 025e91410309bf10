(** The sign of a polynomial in x and exp x, for x > 0.

If f a >= 0 and f' + m f > 0 beyond a, then f > 0 there, because exp (m x) f rises. A step is given by its m. *)

Require Import Reals Lra Lia List Bool.
From Horoball Require Import Signs Functions Enclosures.
Open Scope R_scope.

(** Row k has the coefficients of exp (k x), those of lower powers of x first. *)
Fixpoint row_value (row : list Z) (x : R) : R :=
  match row with nil => 0 | c :: rest => IZR c + x * row_value rest x end.
Fixpoint rows_value (rows : list (list Z)) (x : R) : R :=
  match rows with nil => 0 | row :: rest => row_value row x + exp x * rows_value rest x end.

Strategy expand [row_value rows_value].

(** The derivative of x^n times the row, over x^(n - 1). *)
Fixpoint weighted (n : Z) (row : list Z) : list Z :=
  match row with nil => nil | c :: rest => (n * c)%Z :: weighted (n + 1) rest end.
Fixpoint plus_multiple (m : Z) (row other : list Z) : list Z :=
  match row with nil => other | c :: rest => (m * c + hd 0 other)%Z :: plus_multiple m rest (tl other) end.
Fixpoint stepped (m : Z) (rows : list (list Z)) : list (list Z) :=
  match rows with nil => nil | row :: rest => plus_multiple m row (weighted 1 (tl row)) :: stepped (m + 1) rest end.

Definition at_zero (rows : list (list Z)) : Z := fold_right (fun row total => (hd 0 row + total)%Z) 0%Z rows.

Definition plainly_positive (rows : list (list Z)) : bool := forallb (forallb (Z.leb 0)) rows && (0 <? at_zero rows)%Z.

Definition horner {A} (coefficient : A -> formula) (i : nat) : list A -> formula :=
  fold_right (fun c rest => Added (coefficient c) (Multiplied (Value i) rest)) (Whole 0).
Definition as_formula (rows : list (list Z)) : formula := Named (Exponential (Value 0)) (horner (horner Whole 1) 0 rows).

Fixpoint after_steps (first last : list (list Z) -> bool) (steps : list Z) (rows : list (list Z)) : bool :=
  match steps with nil => last rows | m :: rest => first rows && after_steps first last rest (stepped m rows) end.

Lemma row_split row x : row_value row x = IZR (hd 0%Z row) + x * row_value (tl row) x.
Proof. destruct row; simpl; ring. Qed.

Lemma weighted_next row x : forall n, row_value (weighted (n + 1) row) x = row_value (weighted n row) x + row_value row x.
Proof. induction row; intro n; simpl; [ring |]. rewrite IHrow, !mult_IZR, plus_IZR. ring. Qed.

Lemma plus_multiple_value m row x : forall other,
  row_value (plus_multiple m row other) x = IZR m * row_value row x + row_value other x.
Proof. induction row; intro other; simpl; [ring |]. rewrite IHrow, (row_split other), plus_IZR, mult_IZR. ring. Qed.

Lemma slope_is f x a b : derivable_pt_lim f x a -> b = a -> derivable_pt_lim f x b. Proof. now intros H ->. Qed.

Lemma row_slope row x : derivable_pt_lim (row_value row) x (row_value (weighted 1 (tl row)) x).
Proof.
  induction row as [| c rest IH]; [apply (derivable_pt_lim_const 0) |].
  apply (slope_is _ _ _ _ (derivable_pt_lim_plus _ _ _ _ _ (derivable_pt_lim_const (IZR c) x)
                             (derivable_pt_lim_mult _ _ _ _ _ (derivable_pt_lim_id x) IH))).
  unfold id. destruct rest; cbn [tl weighted row_value]; rewrite ?weighted_next, ?mult_IZR; ring.
Qed.

Lemma rows_slope rows x : forall m,
  derivable_pt_lim (rows_value rows) x (rows_value (stepped m rows) x - IZR m * rows_value rows x).
Proof.
  induction rows as [| row rest IH]; intro m; [apply (slope_is _ _ _ _ (derivable_pt_lim_const 0 x)); simpl; ring |].
  apply (slope_is _ _ _ _ (derivable_pt_lim_plus _ _ _ _ _ (row_slope row x)
                             (derivable_pt_lim_mult _ _ _ _ _ (derivable_pt_lim_exp x) (IH (m + 1)%Z)))).
  cbn [stepped rows_value]. rewrite plus_multiple_value, plus_IZR. ring.
Qed.

Lemma value_at_zero rows : rows_value rows 0 = IZR (at_zero rows).
Proof. induction rows; simpl; [easy |]. rewrite IHrows, exp_0, row_split, plus_IZR. ring. Qed.

Lemma formula_value rows x : meaning (x :: nil) (as_formula rows) = rows_value rows x.
Proof.
  simpl. induction rows as [| row rest IH]; simpl; [easy |]. rewrite IH. f_equal. induction row; simpl; congruence.
Qed.

Lemma row_rises row x : 0 < x -> forallb (Z.leb 0) row = true -> 0 <= IZR (hd 0%Z row) <= row_value row x.
Proof.
  intro X. induction row; cbn [forallb hd row_value]; [lra |]. intros [A%Z.leb_le%IZR_le B%IHrow]%andb_prop. nra.
Qed.

Lemma rows_rise rows x : 0 < x -> forallb (forallb (Z.leb 0)) rows = true -> 0 <= IZR (at_zero rows) <= rows_value rows x.
Proof.
  intro X. pose proof (exp_ineq1_le x). induction rows; [simpl; lra |].
  intros [A%(row_rises _ _ X) B%IHrows]%andb_prop. simpl. rewrite plus_IZR. nra.
Qed.

Lemma plain_sign rows x : plainly_positive rows = true -> 0 < x -> 0 < rows_value rows x.
Proof. intros [N Z%Z.ltb_lt%IZR_lt]%andb_prop X. pose proof (rows_rise rows x X N). lra. Qed.

Lemma positive_by_step f g m a x :
  (forall t, derivable_pt_lim f t (g t - m * f t)) -> 0 <= f a -> a < x -> (forall t, a < t <= x -> 0 < g t) -> 0 < f x.
Proof.
  intros slope start X G.
  destruct (MVT_cor2 (fun t => exp (m * t) * f t) (fun t => exp (m * t) * g t) a x X) as (t & rise & T).
  - intros t _. pose proof (derivable_pt_lim_scal _ m _ _ (derivable_pt_lim_id t)) as line.
    apply (slope_is _ _ _ _ (derivable_pt_lim_mult _ _ _ _ _
                               (derivable_pt_lim_comp _ _ _ _ _ line (derivable_pt_lim_exp _)) (slope t))).
    unfold comp, mult_real_fct, id. ring.
  - assert (0 < exp (m * t) * g t) by (apply Rmult_lt_0_compat; [apply exp_pos | apply G; lra]).
    pose proof (exp_pos (m * a)). apply (Rmult_lt_reg_l _ _ _ (exp_pos (m * x))). nra.
Qed.

Lemma positive_by_steps first last steps a b :
  (forall rows, first rows = true -> 0 <= rows_value rows a) ->
  (forall rows x, last rows = true -> a < x <= b -> 0 < rows_value rows x) ->
  forall rows x, after_steps first last steps rows = true -> a < x <= b -> 0 < rows_value rows x.
Proof.
  intros F L. induction steps as [| m rest IH]; [exact L |]. intros rows x [start%F A]%andb_prop X.
  apply (positive_by_step _ _ _ a _ (fun t => rows_slope rows t m) start); [lra |]. intros t T. apply (IH _ _ A). lra.
Qed.

(** * Plans for a range, whose ends are whole multiples of 1 / scale *)

(** Steps from zero end in an enclosure if the range does, and otherwise where no coefficient is negative. *)
Inductive plan := FromZero (steps : list Z) | Enclosed | FromLow (steps : list Z) | Cut (at_ : Z) (left right : plan).

Section Plans.
  Variables (scale : positive) (halvings depth : nat).
  Let one := IZR (Zpos scale).
  Let enclosed depth l h rows := bisection scale halvings depth (as_formula rows) l h.

  Fixpoint is_valid (p : plan) (l : Z) (h : option Z) (rows : list (list Z)) : bool :=
    match p, h with
    | FromZero steps, _ =>
        let last := match h with Some h => enclosed depth 0%Z h | None => plainly_positive end in
        after_steps (fun rows => 0 <=? at_zero rows)%Z last steps rows
    | Enclosed, Some h => enclosed depth l h rows
    | Enclosed, None => false
    | FromLow steps, _ => (0 <=? l)%Z && enclosed O l l rows && after_steps (enclosed O l l) plainly_positive steps rows
    | Cut m a b, _ => is_valid a l (Some m) rows && is_valid b m h rows
    end.

  Definition room (h : option Z) (x : R) : R := match h with Some h => IZR h - x * one | None => 0 end.

  Lemma enclosed_sign d l h rows x : enclosed d l h rows = true -> IZR l <= x * one <= IZR h -> 0 < rows_value rows x.
  Proof. rewrite <- formula_value. apply bisection_positive. Qed.

  Lemma planned_sign p rows x : 0 < x -> forall l h,
    is_valid p l h rows = true -> IZR l <= x * one -> 0 <= room h x -> 0 < rows_value rows x.
  Proof.
    assert (0 < one) by apply above_whole.
    intro X. induction p as [steps | | steps | m a A b B]; intros l h V L U; cbn [is_valid] in V.
    - refine (positive_by_steps _ _ _ 0 x _ _ _ _ V _); [| | lra].
      + intros own Z%Z.leb_le%IZR_le. now rewrite value_at_zero.
      + intros own t last T. destruct h; [apply (enclosed_sign _ _ _ _ _ last); simpl in U; nra | now apply plain_sign].
    - destruct h; [| easy]. apply (enclosed_sign _ _ _ _ _ V). simpl in U. lra.
    - apply andb_prop in V as [[N%Z.leb_le%IZR_le start]%andb_prop V].
      assert (E : IZR l / one * one = IZR l) by (field; lra). set (a := IZR l / one) in E.
      destruct (Rle_dec x a); [apply (enclosed_sign _ _ _ _ _ start); nra |].
      refine (positive_by_steps _ _ _ a x _ _ _ _ V _); [| | lra].
      + intros own first. apply Rlt_le, (enclosed_sign _ _ _ _ _ first). lra.
      + intros own t last T. apply (plain_sign _ _ last). nra.
    - apply andb_prop in V as [left right].
      destruct (Rle_dec (x * one) (IZR m)); [apply (A _ _ left) | apply (B _ _ right)]; simpl; lra.
  Qed.

  Lemma by_plan p l h rows x y {s t} : above true x -> above s (x * one - IZR l) -> above t (room h x) ->
    is_valid p l h rows = true -> rows_value rows x = y -> above true y.
  Proof. intros X L%to_nonnegative U%to_nonnegative V <-. apply (planned_sign _ _ _ X _ _ V); lra. Qed.

  Lemma on_half_line p rows x y : above true x -> is_valid p 0 None rows = true -> rows_value rows x = y -> above true y.
  Proof.
    intros X V <-. apply (planned_sign _ _ _ X _ _ V); [| apply Rle_refl].
    apply Rlt_le, (above_product X (above_whole scale)).
  Qed.
End Plans.

Ltac multiplied_out := cbv [rows_value row_value]; reflexivity.
