"""What a problem and a result are, and the thesis's decks with their provenance."""
