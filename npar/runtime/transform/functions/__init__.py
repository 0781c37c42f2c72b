"""SPSS's operators and functions on NumPy arrays. They know no dataset and no syntax.

Numbers are float64 with NaN for missing, and strings are object arrays. Arguments broadcast against each other.
"""
