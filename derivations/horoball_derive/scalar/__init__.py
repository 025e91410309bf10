"""The prover behind `horoball prove`. The kernel does not use it.

One rule holds throughout. A claim about an expression on a region is about the points where the region's facts are
defined and true, and where the expression is defined. A rewriting may widen those sets, and never changes a value on
them. So a method that needs an expression to be defined, or differentiable, must prove that itself.
"""
