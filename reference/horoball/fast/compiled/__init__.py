"""The shortcuts that Numba compiles, and what the generated loops stand on."""
