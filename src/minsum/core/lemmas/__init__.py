"""One checker for each lemma. A certificate stands without them.

A checker returns its name, or raises `CheckFailed` with the jobs and the numbers.
"""
