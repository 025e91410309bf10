"""The `horoball` command. Nothing imports it."""
