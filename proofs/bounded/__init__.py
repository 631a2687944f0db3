"""CrossHair conditions. Each calls the shipped code, and must return True on every path."""
