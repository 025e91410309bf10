"""The meaning of the words of `logic/axioms/smoothness.py`."""
