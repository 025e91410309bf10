"""The meaning of the words of `logic/axioms/ambient.py`."""
