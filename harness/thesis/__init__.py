"""The thesis as evidence: its listing, its distances, and its published figures."""
