"""A workshop's rules: working hours, changeovers, predecessors and hard times."""
