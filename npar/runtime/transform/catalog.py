"""The functions and system variables by name, with the arguments that each takes."""

import difflib
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial

import numpy as np

from npar.data.dates import DAY, seconds_of
from npar.data.formats import format_field
from npar.data.variable import Column, Format
from npar.errors import NparError
from npar.runtime.transform.functions import dates, distributions, numbers, strings
from npar.syntax.names import Name
from npar.syntax.tokens import abbreviates

# The compiler has these itself, since they need the dictionary or other cases.
_OF_VARIABLES = ("LAG", "VALUE", "VALUELABEL", "NTRIM")
_USAGES = {
    "n": "one number",
    "nn": "two numbers",
    "nnn": "three numbers",
    "n{1,3}": "one to three numbers",
    "n+": "numbers",
    "nn+": "two or more numbers",
    "n+|s+": "numbers, or else strings",
    "nn+|ss+": "a value and its candidates, all numbers or all strings",
    "n(nn)+|s(ss)+": "a value and pairs of ends, all numbers or all strings",
    "s": "one string",
    "s+": "strings",
    "ss?": "a string, and perhaps what to trim from it",
    "sn": "a string and a number",
    "snn?": "a string, a position and perhaps a length",
    "sns?": "a string, a length and perhaps the padding",
    "ssn?": "two strings, and perhaps a number",
    "sssn?": "three strings, and perhaps a number",
    "sf": "a string and a format",
    "nf": "a number and a format",
    "nns": "two dates and a unit in quotes",
    "nnss?": "a date, a number, a unit in quotes and perhaps a method",
}


@dataclass(frozen=True, slots=True)
class Function:
    apply: Callable[..., Column]
    pattern: str  # of its arguments: n for a number, s for a string, f for a format
    result: str = "n"  # empty if it is the type of the first argument
    # "raw" keeps user-missing values, "missing" makes a string NaN or 0, and "trimmed" drops its trailing blanks.
    view: str = ""
    takes_suffix: bool = False  # as in MEAN.3, which is passed as `least_valid`
    is_random: bool = False  # if so, a generator and the number of cases come first

    @property
    def usage(self) -> str:
        return _USAGES[self.pattern]


def _families() -> Iterator[tuple[str, Function]]:
    for name in ("SIN", "COS", "TAN", "ARSIN", "ARCOS", "ARTAN", "EXP", "LG10", "LN", "LNGAMMA", "SQRT"):
        yield name, Function(getattr(numbers, name.lower()), "n")
    of_one = ["TIME.DAYS", *(f"CTIME.{unit}" for unit in ("DAYS", "HOURS", "MINUTES", "SECONDS"))]
    of_one += [f"XDATE.{part}" for part in ("DATE", "TIME", "HOUR", "MINUTE", "SECOND", "TDAY", "MDAY", "JDAY")]
    of_one += [f"XDATE.{part}" for part in ("WKDAY", "WEEK", "MONTH", "QUARTER", "YEAR")]
    of_two = ["DATE.MOYR", "DATE.QYR", "DATE.WKYR", "DATE.YRDAY"]
    for pattern, names in (("n", of_one), ("nn", of_two), ("nnn", ["DATE.DMY", "DATE.MDY", "YRMODA"])):
        for name in names:
            yield name, Function(getattr(dates, name.lower().replace(".", "_")), pattern)
    for name, pattern in (
        ("INDEX", "ssn?"),
        ("RINDEX", "ssn?"),
        ("LPAD", "sns?"),
        ("RPAD", "sns?"),
        ("SUBSTR", "snn?"),
    ):
        apply, is_number = getattr(strings, name.lower()), name.endswith("INDEX")
        result = "n" if is_number else "s"
        yield f"CHAR.{name}", Function(apply, pattern, result)
        yield name, Function(strings.in_bytes(apply, np.float64 if is_number else object), pattern, result)
    for name, distribution in distributions.DISTRIBUTIONS.items():
        parameters = "n" * distribution.parameters
        yield f"RV.{name}", Function(partial(distributions.random_values, name), parameters, is_random=True)
        for kind in ("CDF", "PDF", "IDF", "SIG"):
            if getattr(distribution, kind.lower()):
                apply = partial(distributions.distribution_function, kind, name)
                yield f"{kind}.{name}", Function(apply, "n" + parameters)


FUNCTIONS = {
    "ABS": Function(numbers.absolute, "n"),
    "ASIN": Function(numbers.arsin, "n"),
    "ACOS": Function(numbers.arcos, "n"),
    "ATAN": Function(numbers.artan, "n"),
    "MOD": Function(numbers.mod, "nn"),
    "RND": Function(numbers.rnd, "n{1,3}"),
    "TRUNC": Function(numbers.trunc, "n{1,3}"),
    "SUM": Function(numbers.total, "n+", takes_suffix=True),
    "MEAN": Function(numbers.mean, "n+", takes_suffix=True),
    "MEDIAN": Function(numbers.median, "n+", takes_suffix=True),
    "SD": Function(numbers.sd, "nn+", takes_suffix=True),
    "VARIANCE": Function(numbers.variance, "nn+", takes_suffix=True),
    "CFVAR": Function(numbers.cfvar, "nn+", takes_suffix=True),
    "MIN": Function(numbers.minimum, "n+|s+", "", "trimmed", takes_suffix=True),
    "MAX": Function(numbers.maximum, "n+|s+", "", "trimmed", takes_suffix=True),
    "MISSING": Function(numbers.nmiss, "n", view="missing"),
    "SYSMIS": Function(numbers.nmiss, "n", view="raw"),
    "NMISS": Function(numbers.nmiss, "n+", view="missing"),
    "NVALID": Function(numbers.nvalid, "n+", view="missing"),
    "ANY": Function(numbers.any_of, "nn+|ss+", view="trimmed"),
    "RANGE": Function(numbers.in_range, "n(nn)+|s(ss)+", view="trimmed"),
    "CONCAT": Function(strings.concat, "s+", "s"),
    "LOWER": Function(strings.lower, "s", "s"),
    "UPCASE": Function(strings.upcase, "s", "s"),
    "UPPER": Function(strings.upcase, "s", "s"),
    "NORMALIZE": Function(strings.normalize, "s", "s"),
    "LENGTH": Function(strings.byte_length, "s"),
    "CHAR.LENGTH": Function(strings.length, "s"),
    "CHAR.MBLEN": Function(strings.character_bytes, "sn"),
    "LTRIM": Function(strings.ltrim, "ss?", "s"),
    "RTRIM": Function(strings.rtrim, "ss?", "s"),
    "REPLACE": Function(strings.replace, "sssn?", "s"),
    "STRUNC": Function(strings.strunc, "sn", "s"),
    "NUMBER": Function(strings.number, "sf"),
    "STRING": Function(strings.string, "nf", "s"),
    "TIME.HMS": Function(dates.time_hms, "n{1,3}"),
    "DATEDIFF": Function(dates.datediff, "nns"),
    "DATESUM": Function(dates.datesum, "nnss?"),
    "CDFNORM": Function(distributions.cdfnorm, "n"),
    "PROBIT": Function(distributions.probit, "n"),
    "NORMAL": Function(distributions.normal, "n", is_random=True),
    "UNIFORM": Function(distributions.uniform, "n", is_random=True),
    **dict(_families()),
}


def function_name(written: Name) -> tuple[str, int | None]:
    """The full name of a function, and the n of a suffix such as that of MEAN.n."""
    word = written.text.upper()
    stem, _, suffix = word.rpartition(".")
    least_valid = int(suffix) if stem and suffix.isdecimal() and len(suffix) < 10 else None
    fitting = _fitting(word if least_valid is None else stem)
    if not fitting:
        nearest = difflib.get_close_matches(word, [*FUNCTIONS, *_OF_VARIABLES], n=1)
        hint = f" Did you mean {nearest[0]}?" if nearest else ""
        raise NparError(f"{written.text} is neither a vector nor a function that npar has.{hint}", written.place)
    name = fitting[0]
    if not all(other.startswith(name) for other in fitting):
        raise NparError(f"{written.text} may be short for {' or '.join(fitting)}. Spell it out.", written.place)
    if least_valid is not None and not (name in FUNCTIONS and FUNCTIONS[name].takes_suffix):
        raise NparError(f"{name} does not take a suffix such as .{suffix}.", written.place)
    return name, least_valid


@cache
def _fitting(word: str) -> list[str]:
    """Each part of a name may be cut to three letters."""
    parts = word.split(".")
    names = (name for name in (*FUNCTIONS, *_OF_VARIABLES) if name.count(".") == len(parts) - 1)
    return sorted(name for name in names if all(map(abbreviates, parts, name.split("."))))


def system_value(name: Name) -> float | str:
    """A system variable that is the same for every case."""
    now = float(math.floor(seconds_of(datetime.now())))
    values: dict[str, float | str] = {
        "$SYSMIS": math.nan,
        "$TIME": now,
        "$JDATE": now // DAY,
        "$DATE": format_field(now, Format("DATE", 9, 0)),
        "$DATE11": format_field(now, Format("DATE", 11, 0)),
    }
    if name.text.upper() not in values:
        raise NparError(f"npar has no system variable {name.text}. It has $CASENUM, {', '.join(values)}.", name.place)
    return values[name.text.upper()]
