"""Proofs that nobody wrote. Nothing here is trusted: it finds steps, and the kernel checks them."""
