"""Where two runs differ: our engines, printouts, outside programs, and random decks to try."""
