"""Problem files other than card decks, and the forms in which a plan is written."""
