"""The forms of NPAR TESTS. The second route for each short form is the form spelled out."""

import pytest

from jobs import inline, run, run_ok, texts

DATA = inline("g x y z a b", *[(1 + i % 3, i * 7 % 5, i * 3 % 8, i % 6, i % 2, i // 5 % 2) for i in range(18)])


def cells(subcommands):
    return [(table.title, table.cells) for table in run_ok(f"{DATA}NPAR TESTS {subcommands}.").tables]


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("chi x /exp 2*1, 3*2", "/CHI-SQUARE=x /EXPECTED=1 1 2 2 2"),
        ("/EXPECTED=1 2 /CHISQUARE=a", "/CHISQUARE=a /EXPECTED=1 2"),
        ("/CHISQUARE=x /EXPECTED=EQUAL/", "/CHISQUARE=x"),
        ("/BIN x(1 2)", "/BINOMIAL(.5)=x(1,2)"),
        ("/RUN(MED) x x", "/RUNS(MEDIAN)=x"),
        ("/K-S(NOR,-1,2) x", "/KOLMOGOROV-SMIRNOV(NORMAL -1 2)=x"),
        ("/k-s x by g(1 2)", "/KOLMOGOROV-SMIRNOV=x BY g(1,2)"),
        ("/WIL x TO z", "/WILCOXON=x x y WITH y z z (PAIRED)"),
        ("/SIG x,y WITH z a", "/SIGN=x x y y WITH z a z a (PAI)"),
        ("/FRI ALL /KEN x y", "/FRIEDMAN=g x y z a b /KENDALL=x y"),
        ("/M-W x BY g(2 1)", "/MANN-WHITNEY=x BY g(2,1) /MISSING=EXCLUDE /METHOD=ASYMPTOTIC"),
        ("/K-W x BY g(3,1) /J-T x BY g(3,1)", "/KRUSKAL-WALLIS=x BY g(1,3) /JONCKHEERE-TERPSTRA=x BY g(1,3)"),
        ("/W-W x BY g(1,2) /MOS x BY g(1,2)", "/WALD-WOLFOWITZ=x BY g(1,2) /MOSES(1)=x BY g(1,2)"),
        ("/MCN a b /COC a b /STA", "/MCNEMAR=a WITH b /COCHRAN=a b /STATISTICS=DESCRIPTIVES"),
        ("/STA ALL /MH x y", "/MH=x WITH y /STATISTICS=QUARTILES DESCRIPTIVES"),
        ("/MH x y /MET MC", "/MH x y /METHOD=MC CIN(99) SAMPLES(10000)"),
        ("/MH x y /METHOD=EXACT /METHOD=MC", "/MH x y /METHOD=EXACT TIMER(0)"),
    ],
)
def test_short_forms(short, full):
    assert cells(short) == cells(full) != []


@pytest.mark.parametrize(
    ("subcommands", "cause"),
    [
        ("/MISSING=LISTWISE", "names no test"),
        ("/M-W=x BY g", "expected '('"),
        ("/M-W=xx BY g(1,2)", "Did you mean x?"),
        ("/SIGN=x", "at least two"),
        ("/SIGN=x y (PAIRED)", "joined by WITH"),
        ("/SIGN=x y WITH z (PAIRED)", "equal length"),
        ("/BINOMIAL(1)=a", "between 0 and 1"),
        ("/K-S(NORMAL 1)=x", "a mean and a standard deviation"),
        ("/SIGN=x y /EXPECTED=1 2", "CHISQUARE of its own"),
        ("/CHISQUARE=x /EXPECTED=1e12*1", "at most 100,000"),
        ("/SIGN=x y /MISSING=ANALYSIS LISTWISE", "not both"),
        ("/SIGN=x y /SAMPLE /SAMPLE", "only once"),
        ("/SIGN=x y /METHOD=EXACT CIN(95)", "only with METHOD=MC"),
        ("/SIGN=x y /METHOD=MC SAMPLES(0)", "whole number from 1"),
    ],
)
def test_errors_name_their_cause_and_the_run_goes_on(subcommands, cause):
    output = run(f"{DATA}NPAR TESTS {subcommands}.\nNPAR TESTS /BINOMIAL=a.")
    (error,) = texts(output, "error")
    assert cause in error
    assert [table.title for table in output.tables] == ["Binomial Test"]


def test_variables_may_be_named_like_keywords():
    output = run_ok(
        inline("median sign paired", (1, 2, 1), (2, 4, 2)) + "NPAR TESTS /MEDIAN median sign BY paired(1,2)."
    )
    assert {cell.column for cell in output.tables[-1].cells} == {("median",), ("sign",)}
