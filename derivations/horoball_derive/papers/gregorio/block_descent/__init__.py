"""Section 2.2: the proximal subproblem, solved over two blocks in turn."""
