"""One function for each test: values and counts in, a frozen result out."""
