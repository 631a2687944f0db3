"""Runs the provers over the shipped source, and over its broken twins."""
