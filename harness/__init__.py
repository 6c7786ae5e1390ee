"""Cards, printer, comparison, audit, reproduction, reports and the command line."""
