"""The search for real functions, sets and points at which a user's theorem fails."""
