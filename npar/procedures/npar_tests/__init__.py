"""NPAR TESTS: a parsed command becomes a request of plain values, and a request becomes tables."""
