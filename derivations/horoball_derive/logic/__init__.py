"""All that a proof trusts: terms, their printing, the kernel and the axioms."""
