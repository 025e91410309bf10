"""Claims, the kinds of evidence for them, and how a verdict is computed."""
