"""An inequality of real functions, from its text to its verdict."""
