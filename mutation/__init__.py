"""Plants faults in a copy of the project, to show that its checks can fail."""
