"""The mathematics of horoball's own certificates."""
