"""One folder a paper, with its claims and its experiments."""
