"""Methods are generators of steps, and one driver runs them. Private: import from `horoball`."""
