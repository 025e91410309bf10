"""Fields of positive definite matrices, such as diffusion tensors, and their filters."""
