"""The commands that check claims, report on them and export their proofs."""
