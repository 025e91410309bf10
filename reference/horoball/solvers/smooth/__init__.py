"""Methods for a smooth objective without constraints."""
