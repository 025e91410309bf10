"""Records in, one offline page out. Nothing is computed here."""
