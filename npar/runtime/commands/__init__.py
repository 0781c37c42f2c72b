"""A `run_*` function for each command that we run."""
