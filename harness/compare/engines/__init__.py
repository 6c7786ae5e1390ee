"""port/ against legacy/: each stage in lockstep, then down to the routine and statement."""
