"""Independent tasks on any `concurrent.futures.Executor`."""
