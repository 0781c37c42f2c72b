"""Run SPSS syntax for nonparametric statistics and get the tables that SPSS prints."""

__version__ = "0.1.0"
