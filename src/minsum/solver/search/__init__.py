"""Good orders for one machine of speed 1."""
