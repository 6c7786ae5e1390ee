"""For developers, and not installed: the build backend, the deposit, mutation runs and pins."""
