"""Readers and writers: the boundary between files and the core."""
