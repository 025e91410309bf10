"""The generator: one small printer a target, and the files that they write."""
