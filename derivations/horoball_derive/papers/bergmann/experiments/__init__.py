"""The constrained mean of Bergmann, Ferreira, Nemeth and Zhu, and runs that test their bounds."""
