"""The prover for inequalities of real functions."""
