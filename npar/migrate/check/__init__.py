"""`npar check`: the interpreter itself, run on datasets that have no cases."""
