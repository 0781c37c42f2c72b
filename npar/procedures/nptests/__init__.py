"""NPTESTS. The entry point is `run.run_request`."""
