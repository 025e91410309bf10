"""The search for a counterexample to a claim that a user's function computes."""
