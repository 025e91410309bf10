"""The symbolic truth behind horoball, and everything that judges against it."""
