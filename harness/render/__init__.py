"""Finished results as text, printer pages, HTML and charts. Nothing here runs an engine."""
