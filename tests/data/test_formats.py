"""Fields and parsed values are those of PSPP 1.6.2, unless a test says otherwise."""

import math
from datetime import datetime

import pytest

from npar.data.format_types import DATE_TYPES
from npar.data.formats import format_field, format_name, format_value, parse_column, parse_format
from npar.data.variable import Format
from npar.errors import NparError

MOMENT = (datetime(1994, 9, 26, 23, 7, 39) - datetime(1582, 10, 14)).total_seconds()


@pytest.mark.parametrize("text", ["F8.2", "A20", "ADATE10", "DOLLAR13.2", "TIME11.2", "F3.0"])
def test_a_format_is_written_as_it_was_read(text):
    assert format_name(parse_format(text.lower())) == text


@pytest.mark.parametrize("text", ["", "F", "G8", "F0", "F41", "F2.3", "A8.2", "DATE3", "A40000", "F8.2x"])
def test_invalid_formats(text):
    with pytest.raises(NparError, match="format"):
        parse_format(text)


@pytest.mark.parametrize(
    ("value", "format", "field"),
    [
        (0.5, "F8.2", "     .50"),
        (-0.004, "F8.2", "     .00"),
        (2.5, "F3.0", "  3"),
        (1234.567, "F5.3", " 1235"),
        (1e10, "F8.2", "1.0E+010"),
        (1234.567, "F3.0", "***"),
        (math.nan, "F8.2", "     .  "),
        (-1234.567, "COMMA10.2", " -1,234.57"),
        (1234.567, "DOT10.2", "  1.234,57"),
        (-1234.567, "DOLLAR10.2", "-$1,234.57"),
        (2.5, "PCT7.1", "   2.5%"),
        (1234.567, "E10.3", "1.235E+003"),
        (2.5, "N5.0", "00003"),
        (MOMENT, "DATE9", "26-SEP-94"),
        (MOMENT, "ADATE10", "09/26/1994"),
        (MOMENT, "JDATE7", "1994269"),
        (MOMENT, "WKYR10", "39 WK 1994"),
        (MOMENT, "DATETIME17", "26-SEP-1994 23:07"),
        (108900, "TIME8", "30:15:00"),
        (3723.456, "MTIME8.2", "62:03.46"),
        (3, "WKDAY9", "TUESDAY  "),
        ("größe", "A3", "gr "),
    ],
)
def test_fields(value, format, field):
    assert format_field(value, parse_format(format)) == field


def test_a_table_shows_a_value_whatever_its_width():
    assert format_value(123456.5, Format("F", 3, 1)) == "123456.5"
    assert format_value(-5.0, Format("DATE", 11, 0)) == "-5"
    assert format_value(math.nan, Format()) == "."


@pytest.mark.parametrize("kind", sorted(DATE_TYPES))
def test_a_date_reads_back_as_it_is_shown(kind):
    format = Format(kind, 20, 0)
    (value,), (is_invalid,) = parse_column([format_value(MOMENT, format)], format)
    assert not is_invalid
    assert 0 <= MOMENT - value < 92 * 86400
    assert format_value(value, format) == format_value(MOMENT, format)


@pytest.mark.parametrize(
    ("text", "format", "value"),
    [
        ("1e2", "F8", 100),
        ("1.5D1", "F8", 15),
        ("-$1,234.5", "DOLLAR9", -1234.5),
        ("1.234,5", "DOT8", 1234.5),
        ("5%", "PCT5", 5),
        ("12J", "Z3", -121),
        ("-1:02:03.5", "TIME8", -3723.5),
        ("XI", "MONTH3", 11),
        ("28-Oct-1990", "DATE11", 12876451200),
    ],
)
def test_input(text, format, value):
    assert parse_column([text], parse_format(format))[0].tolist() == [value]


@pytest.mark.parametrize("text", ["nan", "inf", "1_000", "1e999", "1,5", "1 2", "-", "٣"])
def test_what_python_or_nobody_would_take_for_a_number_is_invalid(text):
    found, invalid = parse_column(["1", text, " ", "."], Format())
    assert invalid.tolist() == [False, True, False, False]
    assert [math.isnan(value) for value in found] == [False, True, True, True]


def test_an_impossible_date_is_invalid():
    assert parse_column(["02/30/2001", "13/01/2001", "1/1/1500"], parse_format("ADATE10"))[1].all()


def test_implied_decimals_and_the_decimal_comma():
    assert parse_column(["123", "1.5"], Format("F", 3, 2), implied_decimals=True)[0].tolist() == [1.23, 1.5]
    assert parse_column(["1,5", "1.5"], Format(), decimal=",")[1].tolist() == [False, True]
