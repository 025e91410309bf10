"""Bergmann, Ferreira, Nemeth and Zhu, On projection mappings and the gradient projection method."""
