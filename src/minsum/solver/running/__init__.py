"""Running within limits: the clock, threads, and processes or a cluster."""
