"""The derivations of each space, from its definition."""
