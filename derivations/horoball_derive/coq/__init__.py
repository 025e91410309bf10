"""Statements and their proofs as a Coq project, for a checker that shares nothing with our kernel."""
