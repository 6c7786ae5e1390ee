"""Running the 1970 program on either engine, and judging a run: audit, faults, check, trace."""
