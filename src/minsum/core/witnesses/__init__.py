"""Witnesses: numbers from which the core derives that no schedule costs less than a bound."""
