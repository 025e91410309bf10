"""The kernel's prover for inequalities in one variable."""
