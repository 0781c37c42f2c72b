"""The table that --advise adds after a test. The entry point is `table.advise`."""
