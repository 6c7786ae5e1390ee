"""Computing the published totals again, the sweep, and the thesis's claims."""
