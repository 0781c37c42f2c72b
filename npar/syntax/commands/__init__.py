"""The typed commands, and for each a `parse_*` function that makes it from a statement."""
