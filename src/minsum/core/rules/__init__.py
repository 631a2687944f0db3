"""A workshop's rules as an instance holds them: hours, changeovers, predecessors, hard times."""
