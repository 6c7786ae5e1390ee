"""`hering source --check`: each statement of port/ against its Fortran, with no deck run."""
