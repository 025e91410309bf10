"""The meaning of the words of `logic/axioms/busemann.py`."""
