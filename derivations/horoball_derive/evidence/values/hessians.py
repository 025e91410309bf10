"""The meaning of the words of `logic/axioms/hessians.py`."""
