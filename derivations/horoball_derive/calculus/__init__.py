"""Dimension-free vectors, series, kernels as data, and the exact zero test."""
