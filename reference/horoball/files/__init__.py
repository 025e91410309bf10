"""Reading users' files and writing ours. Private: the command is its interface."""
