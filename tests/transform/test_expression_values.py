"""Expected values follow the rules in SPSS's Command Syntax Reference, and are worked out by hand or by SciPy."""

from datetime import date

import pytest
from scipy import stats

from jobs import data_after, inline, run, texts

# m is system-missing and u is user-missing.
CASE = inline("two m u (F8.0) s (A6)", (2, None, 9, "abcab")) + "MISSING VALUES u (9).\n"


def value(expression):
    return data_after(f"{CASE}COMPUTE r = {expression}.")["r"][0]


def seconds(*day):
    return (date(*day) - date(1582, 10, 14)).days * 86400


# fmt: off
NUMBERS = {
    "1 + 2 * 3 - 4 / 2": 5, "-two ** 2": -4, "2 ** 3 ** 2": 64, "2 ** -1": 0.5, "1 - -1": 2, "u + 1": None,
    "0 * m": 0, "0 / u": 0, "MOD(0, m)": 0, "m ** 0": None, "1 ** m": None, "MOD(-7, 3)": -1,
    "m > 1": None, "u = 9": None, "VALUE(u)": 9, "0 AND m": 0, "1 AND m": None, "1 OR m": 1, "0 | m": None,
    "NOT m": None, "NOT 1 = 2": 1, "1 OR 0 AND 0": 1, "two GE 2 & two ~= 3": 1,
    "NOT 0 AND 0": 0, "~ - two < 0 OR 1": 1, "3 * - + two ** 2 - 1": -13, "8 / 2 * 2 - 1 - 1": 6, "2 ** -1 * 4": 2,
    "MISSING(u)": 1, "SYSMIS(u)": 0, "SYSMIS(u + 0)": 1, "NMISS(two TO s)": 2, "NVALID(two, m, $SYSMIS)": 1,
    "MEAN(two TO u, 4)": 3, "MEAN.3(two, m, 4)": None, "SUM(m, u)": None, "SD(1, 3, 5, m)": 2, "VAR(1, m)": None,
    "CFVAR(1, 3, 5)": 2 / 3, "MEDIAN(1, m, 7, 2, 4)": 3, "MIN(m, 3, two)": 2, "MAX.2(m, 3)": None,
    "ANY(2, m, two)": 1, "ANY(3, m, two)": 0, "ANY(m, 1)": None, "RANGE(two, 5, 6, 1, 2)": 1, "RANGE(2, m, 3)": None,
    "RND(-2.5)": -3, "RND(9.62 - 5.82 - 9.21 + 6.91)": 2, "RND(9.62 - 5.82 - 9.21 + 6.91, 1, 0)": 1,
    "RND(4.57, 0.25)": 4.5, "TRU(-4.7)": -4, "TRUNC(0.3 / 0.1)": 3, "RND(1e15 + 1)": 1e15 + 1,
    "s = 'abcab   '": 1, "s < 'b'": 1, "ANY(s, 'x', 'abcab ')": 1, "CHAR.INDEX(s, 'b')": 2, "RINDEX(s, 'b')": 5,
    "INDEX(s, 'xc', 1)": 3, "CHAR.LENGTH('né ')": 2, "LENGTH('né')": 3, "LENGTH(NTRIM(s))": 6,
    "NUMBER('123', F3.1)": 12.3, "NUMBER('1234', F2)": 12,
    "DATE.DMY(29, 2, 2024)": seconds(2024, 2, 29), "DATE.MDY(13, 0, 2023)": seconds(2023, 12, 31),
    "DATE.QYR(3, 2001)": seconds(2001, 7, 1), "DATE.WKYR(2, 2001)": seconds(2001, 1, 8), "YRMODA(1582, 10, 15)": 1,
    "DATE.YRDAY(2000, 61)": seconds(2000, 3, 1), "XDATE.WKDAY(DATE.DMY(1, 1, 2024))": 2, "XDATE.YEAR(m)": None,
    "XDATE.JDAY(DATE.DMY(1, 3, 2000))": 61, "XDATE.QUARTER(DATE.MOYR(4, 1900))": 2,
    "XDATE.MINUTE(TIME.HMS(1, 2, 3))": 2, "CTIME.HOURS(TIME.DAYS(2))": 48,
    "DATEDIFF(DATE.DMY(4, 5, 2020), DATE.DMY(5, 5, 2000), 'years')": 19,
    "DATEDIFF(DATE.DMY(1, 1, 2020), DATE.DMY(16, 1, 2020), 'weeks')": -2,
    "DATESUM(DATE.DMY(31, 1, 2023), 1, 'months')": seconds(2023, 2, 28),
    "DATESUM(DATE.DMY(31, 1, 2023), 1, 'months', 'rollover')": seconds(2023, 3, 3),
}
STRINGS = {
    "CONCAT(s, '-', UPCASE(s))": "abcab-AB", "CHAR.SUBSTR('néon', 2, 2)": "éo", "SUBSTR('néon', 2, 2)": "é",
    "SUBSTR(s, 9)": "", "LPAD(s, 7, '0')": "00abcab", "LTRIM(RTRIM(s, 'b'), 'a')": "bca", "MAX(s, 'b')": "b",
    "REPLACE(s, 'ab', 'x', 1)": "xcab", "STRING(two, F5.1)": "  2.0", "STRING(two, N3)": "002", "'ééééé'": "éééé",
}
DISTRIBUTIONS = {
    "NORMAL(_, 1, 2)": stats.norm(1, 2), "LNORMAL(_, 2, 3)": stats.lognorm(3, scale=2), "T(_, 5)": stats.t(5),
    "CHISQ(_, 3)": stats.chi2(3), "F(_, 3, 7)": stats.f(3, 7), "BETA(_, 2, 3)": stats.beta(2, 3),
    "GAMMA(_, 2, 4)": stats.gamma(2, scale=1 / 4), "EXP(_, 2)": stats.expon(scale=1 / 2),
    "UNIFORM(_, 0, 4)": stats.uniform(0, 4), "LOGISTIC(_, 1, 2)": stats.logistic(1, 2),
    "CAUCHY(_, 1, 2)": stats.cauchy(1, 2), "LAPLACE(_, 1, 2)": stats.laplace(1, 2),
    "WEIBULL(_, 2, 3)": stats.weibull_min(3, scale=2), "BINOM(_, 9, .2)": stats.binom(9, 0.2),
    "POISSON(_, 3)": stats.poisson(3), "BERNOULLI(_, .2)": stats.bernoulli(0.2), "GEOM(_, .2)": stats.geom(0.2),
}
# fmt: on


@pytest.mark.parametrize(("expression", "expected"), NUMBERS.items())
def test_number(expression, expected):
    assert value(expression) == (expected and pytest.approx(expected, rel=1e-15))


@pytest.mark.parametrize(("expression", "expected"), STRINGS.items())
def test_string(expression, expected):
    assert data_after(f"{CASE}STRING r (A8).\nCOMPUTE r = {expression}.")["r"] == [expected]


@pytest.mark.parametrize(("call", "reference"), DISTRIBUTIONS.items())
def test_distribution_agrees_with_scipy(call, reference):
    is_discrete = hasattr(reference.dist, "pmf")
    at = 1 if is_discrete else 0.3
    expected = {"CDF": reference.cdf(at)}
    expected |= {"PDF": reference.pmf(at)} if is_discrete else {"PDF": reference.pdf(at), "IDF": reference.ppf(at)}
    assert {kind: value(f"{kind}.{call.replace('_', str(at))}") for kind in expected} == pytest.approx(expected)
    drawn = data_after(inline("i", *[(1,)] * 2000) + f"COMPUTE r = RV.{call.replace('_, ', '')}.")["r"]
    assert sum(each <= at for each in drawn) / 2000 == pytest.approx(expected["CDF"], abs=0.04)


@pytest.mark.parametrize(
    "expression",
    ["1 / 0", "0 / 0", "LN(0)", "SQRT(-1)", "1e308 * 10", "0 ** 0", "NOT 2", "DATE.DMY(40, 1, 2000)", "PROBIT(1)"],
)
def test_no_answer_is_missing_with_a_warning(expression):
    assert value(expression) is None
    (warning,) = texts(run(f"{CASE}COMPUTE r = {expression}.\nEXECUTE."), "warning")
    assert "system-missing" in warning


def test_a_case_that_skips_a_formula_gives_no_warning():
    assert not texts(run(inline("a", (0,), (1,)) + "IF (a > 0) r = 1 / a.\nEXECUTE."), "warning")


def test_a_long_sum_is_not_deep():
    assert value("\n + ".join(["two"] * 2000)) == 4000


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("s + 1", "takes numbers"),
        ("s", "cannot take a string"),
        ("MAEN(1)", "Did you mean MEAN"),
        ("ABS(1, 2)", "takes one number"),
        ("ABS.2(1)", "suffix"),
        ("LAG(two, 0)", "LAG takes"),
        ("- " * 5000 + "1", "nested at most"),
        ("#typo", "no variable named"),
        ("ABS(" * 5000 + "1" + ")" * 5000, "nested at most"),
    ],
    ids=lambda text: text[:20],
)
def test_refusal(expression, words):
    (error,) = texts(run(f"{CASE}COMPUTE r = {expression}."), "error")
    assert words in error
