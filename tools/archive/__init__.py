"""Making the deposit for an archive."""
