"""The suite for porters, and its suspects."""
