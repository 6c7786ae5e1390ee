"""Making random decks, running them, and shrinking one that fails."""
