"""The proximal point methods, and the solvers of their subproblems."""
