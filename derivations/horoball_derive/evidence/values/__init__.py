"""The value of a term in a real space, computed with the library."""
