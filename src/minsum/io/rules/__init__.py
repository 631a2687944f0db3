"""The workshop's rules that stand beside the table of jobs: setups, hours and breaks."""
