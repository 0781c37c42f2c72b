"""DEFINE: macros, their arguments, directives and string functions."""
