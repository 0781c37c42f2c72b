"""Formats: as syntax writes them, as they show a value, and as they read one."""

from npar.data.format_input import parse_column
from npar.data.format_output import format_field, format_value
from npar.data.format_types import format_name, parse_format

__all__ = ["format_field", "format_name", "format_value", "parse_column", "parse_format"]
