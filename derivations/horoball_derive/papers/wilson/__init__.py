"""Wilson and Leimeister, Gradient descent in hyperbolic space."""
