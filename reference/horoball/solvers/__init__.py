"""Methods are generators of steps, and one driver runs them. Private: import from `horoball`.

Imports run one way: `minimize`, then `centers`, then `constrained` and `proximal`, then `smooth`, and last the
modules of this folder, which all methods share.
"""
