"""The exit statuses that mean the same for every command."""

BAD_INPUT = 2
OUR_BUG = 3
INTERRUPTED = 130
CLOSED_PIPE = 141
