"""Translates a job to a Python script that uses `npar.script`."""
