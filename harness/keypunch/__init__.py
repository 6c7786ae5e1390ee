"""The page that runs decks in a browser: its scripts, and putting them into one file."""
