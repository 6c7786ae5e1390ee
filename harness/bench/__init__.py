"""Benchmarks and studies that anyone can run again: `python -m hering.harness.bench --help`."""
