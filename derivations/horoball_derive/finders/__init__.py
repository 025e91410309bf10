"""Whatever looks for proofs. None of it is trusted: the kernel checks all that it finds."""
