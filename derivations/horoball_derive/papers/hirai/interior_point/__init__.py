"""Sections 3.2 and 3.3: Newton's method, barriers and path following."""
