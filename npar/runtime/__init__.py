"""Runs commands in order and holds the state between them."""
