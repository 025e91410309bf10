"""The spaces. Private: import them from `horoball`."""
