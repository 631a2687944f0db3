"""Schedules, bounds and conflicts for jobs with a workshop's rules."""
