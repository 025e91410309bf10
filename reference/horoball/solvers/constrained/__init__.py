"""Methods that keep to a convex set."""
