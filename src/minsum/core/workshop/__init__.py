"""What a workshop's rules do to the schedule check, and to the reduced problem."""
