"""Procedures choose the cases, call `npar.stats` and lay out tables. They hold no formula."""
