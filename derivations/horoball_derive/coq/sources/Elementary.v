(** All that the proofs of goals about elementary functions use. *)

From Horoball Require Export Numbers Signs Functions ExponentialSums Enclosures.
