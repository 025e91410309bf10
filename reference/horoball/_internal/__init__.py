"""All that the command and the checks may use of the library, beyond its public names. None of it is public."""
