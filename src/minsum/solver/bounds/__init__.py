"""Finders of the witnesses that the core checks. None of them is trusted."""
