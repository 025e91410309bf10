"""The search for Coq proofs about elementary functions.

Coq searches for nothing. It applies lemmas, checks polynomial identities, and repeats computations with whole numbers,
all of which were done here first.
"""
