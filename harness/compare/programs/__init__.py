"""Running the user's program in a scratch folder."""
