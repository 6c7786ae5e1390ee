"""Measuring the suite for porters by small wrong changes to the Fortran."""
