"""Problem files other than card decks, and writing files: plans for other programs, safely."""
