"""Punched cards: their file forms, their fields, and the deck that they make."""
