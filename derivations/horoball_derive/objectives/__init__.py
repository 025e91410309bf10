"""From a user's expression to an objective, by the library's own chain rule and printers."""
