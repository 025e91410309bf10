"""The meaning of the words of `logic/axioms/optimality.py`."""
