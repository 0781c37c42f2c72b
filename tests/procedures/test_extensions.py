"""The extension subcommands and ALTERNATIVE. The second routes are SciPy, replicated cases and selected cases."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats

from jobs import cell, inline, run, run_ok, texts
from npar import stats

RANDOM = np.random.default_rng(6)
FRAME = pd.DataFrame(RANDOM.normal(size=(24, 3)) + np.array([0, 0.4, 1]), columns=["x", "y", "z"]).assign(
    g=[1.0, 2.0] * 12, s=[1.0] * 12 + [2.0] * 12, w=RANDOM.integers(1, 3, 24), a=[0, 1, 1] * 8, b=[0, 0, 0, 1] * 6
)
X, Y, A, B = FRAME.x, FRAME.y, FRAME.x[FRAME.g == 2], FRAME.x[FRAME.g == 1]
TWO_GROUPS = ["ROSENBAUM", "TUKEY", "SIEGEL-TUKEY", "MOOD", "SAVAGE", "ANSARI-BRADLEY", "HODGES-LEHMANN"]
EXTENSIONS = [
    *(f"/{name}=x BY g(2,1)" for name in TWO_GROUPS),
    *["/SIGN(.5)=x", "/WILCOXON(-1)=x", "/CI-MEDIAN(90)=x", "/HODGES-LEHMANN=x WITH y", "/PAGE=x y z", "/MATCH=x y z"],
]


def output(subcommands, data=FRAME, before="", **options):
    return run_ok(f"{before}\nNPAR TESTS {subcommands}.", data, **options)


def values(found):
    return [each.value for table in found.tables for each in table.cells]


def statistic(subcommands, label):
    table = output(subcommands).tables[-1]
    (found,) = [each for each in table.cells if label in (each.row[-1], each.column[-1:] and each.column[-1])]
    return found.value, [note.text for note in table.footnotes if note.mark in found.marks]


@pytest.mark.parametrize("subcommand", EXTENSIONS)
def test_marked_and_drawn(subcommand):
    found = output(subcommand, plots=True)
    assert any("npar extension" in note.text for note in found.tables[-1].footnotes)
    assert len(found.items) > len(output(subcommand).items)


@pytest.mark.parametrize("subcommand", EXTENSIONS)
def test_weights_missing_values_and_splits(subcommand):
    replicated = FRAME.loc[FRAME.index.repeat(FRAME.w)]
    assert values(output(subcommand, before="WEIGHT BY w.")) == pytest.approx(values(output(subcommand, replicated)))
    missing = output(subcommand, before="MISSING VALUES x (LO THRU -1).")
    assert values(missing) == values(output(subcommand, FRAME[X > -1]))
    halves = [value for s in (1, 2) for value in values(output(subcommand, FRAME[FRAME.s == s]))]
    assert values(output(subcommand, before="SPLIT FILE SEPARATE BY s.")) == halves
    assert None not in values(output(subcommand, FRAME.assign(w=1e9), "WEIGHT BY w."))


@pytest.mark.parametrize("options", ["", "/METHOD=EXACT /ALTERNATIVE=LESS", "/METHOD=MC SAMPLES(20)"])
@pytest.mark.parametrize(
    "rows",
    [
        [(1, None, None, None)],
        [(1, 1, 2, 3)],
        [(1, 5, 5, 5), (2, 5, 5, 5)] * 2,
        [(1, 1, 2, 3), (2, 2, 1, 1)],
        [(1, 1e308, -1e308, 0), (2, -1e308, 1e308, 1e-300), (1, 0, 1, 2)],
    ],
)
def test_degenerate_data_warn(rows, options):
    found = run(inline("g x y z", *rows) + f"NPAR TESTS {' '.join(EXTENSIONS)} {options}.", advise=True)
    assert found.ok
    assert texts(found, "warning")
    assert "nan" not in found.to_text().lower()


@pytest.mark.parametrize(
    "short", ["MOO=x BY g(1,2)", "SAV=x BY g(1,2)", "TUK=x BY g(1,2)", "PAG=x y", "MAT=x y", "CI-MED=x", "ALT=LESS"]
)
def test_extensions_cannot_be_cut_short(short):
    assert "expected" in texts(run(f"NPAR TESTS /{short}.", FRAME), "error")[0]


def test_abbreviations_and_names_keep_their_meaning():
    short = "/SIG x y /MOS x BY g(1,2) /MED x BY g(1,2) /MAN x BY g(1,2) /SAM /MIS ANA /STA ALL"
    full = "/SIGN x y /MOSES x BY g(1,2) /MEDIAN x BY g(1,2) /M-W x BY g(1,2) /STATISTICS=ALL"
    assert values(output(short)) == values(output(full))
    renamed = FRAME.rename(columns={"x": "mood", "y": "page", "z": "less", "g": "match"})
    assert values(output("mood mood BY match(1,2) /page mood page less", renamed)) == values(
        output("/MOOD=x BY g(1,2) /PAGE=x y z")
    )


@pytest.mark.parametrize("bad", ["/CI-MEDIAN(100)=x", "/HODGES-LEHMANN(0)=x WITH y", "/SIGN(1)=x WITH y", "/PAGE=x"])
def test_refusals(bad):
    assert texts(run(f"NPAR TESTS {bad}.", FRAME), "error")


def test_estimates_are_first_minus_second():
    assert statistic("/HODGES-LEHMANN=x BY g(2,1)", "Estimate")[0] == pytest.approx(
        np.median(np.subtract.outer([*A], [*B]))
    )
    walsh = np.add.outer([*(X - Y)], [*(X - Y)])[np.triu_indices(24)] / 2
    assert statistic("/HODGES-LEHMANN=x WITH y", "Estimate")[0] == pytest.approx(np.median(walsh))
    assert values(output("/CI-MEDIAN(.9)=x")) == values(output("/CI-MEDIAN(90)=x"))


@pytest.mark.parametrize("side", ["less", "greater"])
@pytest.mark.parametrize(
    ("subcommand", "theirs"),
    [
        ("/M-W=x BY g(2,1)", lambda side: scipy_stats.mannwhitneyu(A, B, alternative=side, method="exact")),
        ("/J-T=x BY g(1,2)", lambda side: scipy_stats.mannwhitneyu(A, B, alternative=side, method="exact")),
        ("/K-S=x BY g(2,1)", lambda side: scipy_stats.ks_2samp(A, B, alternative=side)),
        ("/K-S(NORMAL 0 1)=x", lambda side: scipy_stats.kstest(X, "norm", alternative=side)),
        ("/ANSARI-BRADLEY=x BY g(2,1)", lambda side: scipy_stats.ansari(A, B, alternative=side)),
        ("/WILCOXON=x WITH y", lambda side: scipy_stats.wilcoxon(X, Y, alternative=side)),
        ("/WILCOXON(.3)=x", lambda side: scipy_stats.wilcoxon(X - 0.3, alternative=side)),
        ("/SIGN=x WITH y", lambda side: scipy_stats.binomtest((X > Y).sum(), 24, alternative=side)),
        ("/SIGN(.3)=x", lambda side: scipy_stats.binomtest((X > 0.3).sum(), 24, alternative=side)),
        ("/MCNEMAR=a WITH b", lambda side: scipy_stats.binomtest(12, 14, alternative=side)),
        ("/BINOMIAL(.4)=a(0,1)", lambda side: scipy_stats.binomtest(8, 24, 0.4, alternative=side)),
        (
            "/MEDIAN(0)=x BY g(2,1)",
            lambda side: scipy_stats.fisher_exact([[sum(s > 0), sum(s <= 0)] for s in (A, B)], side),
        ),
        ("/MH=w WITH a", lambda side: stats.marginal_homogeneity(FRAME.w, FRAME.a, method="exact", alternative=side)),
        ("/RUNS(0)=x", lambda side: stats.runs(X, 0, method="exact", alternative=side)),
        (
            "/PAGE=x y z",
            lambda side: scipy_stats.page_trend_test(
                FRAME[[*"xyz"][:: 1 if side == "greater" else -1]], method="exact"
            ),
        ),
    ],
)
def test_alternative_takes_the_right_tail(subcommand, theirs, side):
    expected = theirs(side).pvalue
    p, notes = statistic(f"{subcommand} /ALTERNATIVE={side} /METHOD=EXACT", "Exact Sig. (1-tailed)")
    assert p == pytest.approx(expected)
    assert any(note.startswith("Alternative hypothesis") for note in notes)
    for method in ("", "/METHOD=MC"):
        cells = output(f"{subcommand} /ALTERNATIVE={side} {method}").tables[-1].cells
        one_sided = [each.value for each in cells if "Sig. (1-tailed)" in " ".join(each.row + each.column)]
        assert one_sided
        assert one_sided == pytest.approx([expected] * len(one_sided), abs=0.13)


def test_the_direction_is_stated_in_words():
    _, (note,) = statistic("/WILCOXON=x WITH y /ALTERNATIVE=LESS", "Asymp. Sig. (1-tailed)")
    assert note.endswith("x tends to be lower than y.")
    _, (note,) = statistic("/MOOD=x BY g(2,1) /ALTERNATIVE=GREATER", "Asymp. Sig. (1-tailed)")
    assert "group 2" in note.partition("is more spread than")[0]


def test_alternative_is_not_ignored_in_silence():
    found = output(
        "/FRIEDMAN=x y z /K-S(NORMAL)=x /MEDIAN=x BY k(0,2) /ALTERNATIVE=LESS", FRAME.assign(k=[0, 1, 2] * 8)
    )
    assert any("Friedman" in note for note in texts(found, "note"))
    assert [warning.count("no direction") for warning in texts(found, "warning")] == [1, 1]
    two_sided = cell(output("/BINOMIAL(.4)=a /ALTERNATIVE=TWO-SIDED").tables[0], "Group 1", "Exact Sig. (2-tailed)")
    assert two_sided.value == pytest.approx(2 * scipy_stats.binom.cdf(8, 24, 0.4))
