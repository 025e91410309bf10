"""Section 3: the intrinsic, the Euclidean and the Lorentz projection."""
