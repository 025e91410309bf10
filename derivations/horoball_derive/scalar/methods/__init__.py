"""One method of proof in each module, and Z3's process."""
