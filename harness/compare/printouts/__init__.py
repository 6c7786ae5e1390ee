"""Decoding, parsing and comparing a printout or a JSON result."""
