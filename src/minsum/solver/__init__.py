"""`solve`: search for a schedule and a bound side by side, then have the core check both.

`methods` is the table of what can run, `agenda` runs it, and `supervisor` watches the clock.
"""
