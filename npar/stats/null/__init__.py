"""Exact and Monte Carlo null distributions, shared by all tests.

Counts are int64 arrays. A `table` has one row for each distinct value, ascending, and one column for each group.
An engine raises `OutOfReachError` when it would pass its time limit or the memory limit.
"""
