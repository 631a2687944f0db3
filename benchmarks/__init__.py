"""Measurements for docs/benchmarks.md. Run the modules `quality` and `scale` with `python -m`."""
