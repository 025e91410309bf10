"""From many facts to an exact certificate that some of them contradict each other."""
