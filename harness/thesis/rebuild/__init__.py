"""Estimating the distances that the scan lost, and making the bundled decks."""
