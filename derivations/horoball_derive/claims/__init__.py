"""The claims of the papers, and of users' files."""
