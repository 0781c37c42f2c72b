"""The dataset, and its readers and writers."""
