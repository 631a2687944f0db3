"""The exit statuses that mean the same for every command."""

VERDICT_OF_NO = 1
BAD_INPUT = 2
OUR_BUG = 3
UNDECIDED = 4
INTERRUPTED = 130
CLOSED_PIPE = 141
