"""An analysis that `npar convert` translated from SPSS syntax. Run it with Python."""

import numpy as np

# isort: split
from npar.script import Job, Part, spss

# Translated from every_call.sps.
job = Job(__file__, spss_version=26)

# Every call of npar.script. every_call.py is its script as the first release wrote it, and must never be
# changed.
if job.has_data:
    job.open().weight_by(None)
data = job.new_data(
    {"id": "F4.0", "g": "F4.0", "a": "F4.0", "b": "F4.0", "c": "F4.0", "w": "F5.1", "s": "A6"},
    [
        (1, 1, 3, 0, 9, 1.5, "ab"),
        (2, 1, None, 2, 1, 2, "abc"),
        (3, 2, 0, None, 2, 1, ""),
        (4, 2, 9, 4, None, 0, "b c"),
        (5, 3, 2, 2, 0, 3, "12"),
        (6, 3, -1, 1, 5, None, "ab"),
        (7, 1, 4, 9, 3, 1, "Zoë"),
        (8, 2, 1, 1, 1, 2.5, "x"),
    ],
)
data.set_missing(["c"], 9)
data.set_missing(["s"], "x")
data.set_value_labels(["g"], {1: "one", 2: "two"})
job.save(data, "study.sav")

# One sample.
data = job.read("study.sav")
with job.together(ks_samples=100, ks_confidence=90, ks_simulate_normal=False):
    job.chi_square(data, ["g"], value_range=(1, 3), expected=(1, 1, 3))
    job.binomial(data, ["a"], proportion=0.3, cut=2)
    job.binomial(data, ["g"], categories=(1, 2))
    job.runs(data, ["a"], cut="mode")
    job.runs(data, ["b"], cut=2)
    job.kolmogorov_smirnov(data, ["b"], distribution="poisson")
    job.kolmogorov_smirnov(data, ["a", "b", "c"], parameters=(1, 2))
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s"])

# Related.
data = job.read("study.sav")
with job.together(listwise=True, include_user_missing=True, descriptives=True, quartiles=True):
    job.sign(data, ["a", "b", "c"])
    job.wilcoxon(data, ["a", "b"], against=["c", "id"])
    job.marginal_homogeneity(data, ["a", "b"], against=["b", "c"], paired=True)
    job.friedman(data, ["a", "b", "c"])
    job.kendall_w(data, ["a", "b"])
    job.cochran(data, ["a", "b"])
    job.mcnemar(data, ["a", "b"])
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s"])

# Independent.
data = job.read("study.sav")
with job.together(method="exact", minutes=1):
    job.mann_whitney(data, ["a"], by="g", groups=(2, 1))
    job.mann_whitney(data, ["b"], by="g", groups=(1, 3))
    job.kolmogorov_smirnov_two_sample(data, ["a"], by="g", groups=(1, 2))
    job.wald_wolfowitz(data, ["a"], by="g", groups=(1, 2))
    job.kruskal_wallis(data, ["a"], by="g", groups=(1, 3))
    job.moses(data, ["a"], by="g", groups=(1, 2), trim=0)
    job.median_test(data, ["a"], by="g", groups=(2, 1), median=2)
    job.jonckheere_terpstra(data, ["a", "s"], by="g", groups=(1, 3))
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s"])

# Monte carlo.
data = job.read("study.sav")
job.set(seed=7)
job.kruskal_wallis(data, ["a"], by="g", groups=(1, 3), method="monte-carlo", samples=300, confidence=95)
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s"])

# Extensions.
data = job.read("study.sav")
with job.together(alternative="less"):
    job.sign(data, ["a"], median=2)
    job.wilcoxon(data, ["b"], median=1)
    job.median_interval(data, ["a"], level=90)
    job.rosenbaum(data, ["a"], by="g", groups=(1, 2))
    job.tukey_quick(data, ["a"], by="g", groups=(1, 2))
    job.siegel_tukey(data, ["a"], by="g", groups=(1, 2))
    job.mood(data, ["a"], by="g", groups=(1, 2))
    job.savage(data, ["a"], by="g", groups=(1, 2))
    job.ansari_bradley(data, ["a"], by="g", groups=(1, 2))
    job.page(data, ["a", "b", "c"])
    job.match(data, ["a", "b", "c"])
    job.hodges_lehmann(data, ["a"], by="g", groups=(1, 2), level=80)
    job.hodges_lehmann_paired(data, ["a"], against=["b"])
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s"])

# Nptests.
data = job.read("study.sav")
data.set_level(["a", "b", "c", "id"], "scale")
data.set_level(["g"], "nominal")
job.independent_tests(data, ["a", "b", "c"], by="g")
job.independent_tests(
    data,
    ["a"],
    [
        ("kruskal_wallis", {"compare": "stepwise"}),
        ("median_test", {"value": 2, "compare": "none"}),
        ("jonckheere_terpstra", {"descending": True}),
    ],
    by="g",
    listwise=True,
    alpha=0.9,
    level=80,
)
with job.together():
    job.one_sample_tests(
        data,
        ["a", "g"],
        [
            ("wilcoxon", {"value": 1}),
            ("binomial", {"value": 0.4, "listed": (1,), "cut": 2, "intervals": ("jeffreys",)}),
            ("runs", {"cut": "mean"}),
            ("chi_square", {"listed": (1, 2, 3), "frequencies": (1, 2, 3)}),
            ("kolmogorov_smirnov", {"parameters": (0, 2), "simulate": True, "samples": 100}),
            ("kolmogorov_smirnov", {"distribution": "uniform", "simulate": True, "samples": 100}),
        ],
    )
    job.related_tests(
        data, ["a", "b"], ["sign", "wilcoxon", "hodges_lehmann", ("friedman", {"compare": "pairwise"}), "kendall_w"]
    )
data.select(data["g"] < 3)
job.independent_tests(
    data,
    ["id"],
    ["mann_whitney", "kolmogorov_smirnov", "wald_wolfowitz", ("moses", {"trim": 0}), "hodges_lehmann"],
    by="g",
)
data["p"] = spss.greater(data["a"], 1)
data["q"] = spss.greater(data["b"], 1)
data.set_level(["p", "q"], "nominal")
job.related_tests(data, ["p", "q"], [("mcnemar", {"listed": (0,)}), "cochran", "marginal_homogeneity"])
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "p", "q"])

# Correlations.
data = job.read("study.sav")
job.correlate(
    data,
    ["a", "b", "c"],
    more=[(["a"], ["id"])],
    coefficients=("kendall_tau", "spearman"),
    one_tailed=True,
    flags=True,
    triangle="lower",
    listwise=True,
    interval_level=90,
)
job.correlate(data, ["a", "b"], matrix="m.sav")
temporary = data.temporary()
temporary.select(temporary["id"] > 1)
job.correlate(temporary, ["a", "b", "c"], matrix=data)
job.list_cases(data, ["ROWTYPE_", "VARNAME_", "a", "b", "c"])

# Descriptives.
data = job.read("study.sav")
job.descriptives(
    data,
    ["a", "b", "c"],
    statistics=(
        "mean",
        "mean_error",
        "standard_deviation",
        "variance",
        "skewness",
        "kurtosis",
        "range",
        "minimum",
        "maximum",
        "sum",
    ),
    sort="mean",
    descending=True,
    z_names={"a": "za"},
)
temporary = data.temporary()
temporary.select(temporary["g"] > 1)
job.descriptives(temporary, ["a", "b"], listwise=True, z_scores=True)
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "za", "ZSC001", "Zb"])

# Settings.
data = job.read("study.sav")
data.weight_by("w")
job.set(variable_naming="both", value_naming="names")
job.mann_whitney(data, ["a", "b"], by="g", groups=(1, 2))
job.save_settings()
job.set(value_naming="both", default_format="F5.1")
data.weight_by(None)
data.filter_by("b")
job.mann_whitney(data, ["a", "b"], by="g", groups=(1, 2))
data["x"] = data["a"]
job.restore_settings()
data.use_cases(2, 6)
job.mann_whitney(data, ["a", "b"], by="g", groups=(1, 2))
data.filter_by(None)
data.sort_by(["g", "a"], descending=["g"])
data.split_by(["g"], layered=False)
job.runs(data, ["a"], cut="mean")
data.split_by(None)
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "x"])

# Dictionary.
data = job.read("study.sav")
data.set_labels(a='It\'s "A"', b="More", c="More")
data.set_value_labels(["g"], {3: "three"}, add=True)
data.set_format(["a"], "F6.3")
job.title("Top")
job.echo("Line")
job.mann_whitney(data, ["a", "b"], by="g", groups=(1, 2))
data.rename({"a": "v1", "b": "v2", "c": "v3", "id": "class"})
data.drop(["w"])
job.list_cases(data, ["class", "g", "v1", "v2", "v3", "s"])

# Value labels act ahead.
data = job.read("study.sav")
data.declare(["t"], "A5")
# In SPSS these take effect at once, ahead of the transformations that were written before them.
data.set_value_labels(["g"], {3: "three"})
data["t"] = data.value_labels("g")
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "t"])

# Seed acts ahead.
data = job.read("study.sav")
# In SPSS these take effect at once, ahead of the transformations that were written before them.
data.declare("x")
job.set(seed=5)
data["x"] = 1 * data.draw("uniform", 0, 1, stream=1)
data["y"] = data.draw("normal", 0, 1, stream=2)
data.sample(5, among=8, stream=3)
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "x", "y"])

# Temporary.
data = job.read("study.sav")
temporary = data.temporary()
# In SPSS these take effect at once, ahead of the transformations that were written before them.
temporary.declare("n")
temporary.set_missing(["a"], 3)
temporary.select(temporary["a"] > 0)
temporary["n"] = temporary.case_numbers()
job.list_cases(temporary, ["id", "g", "a", "b", "c", "w", "s", "n"])
job.mann_whitney(data, ["a", "b"], by="g", groups=(1, 2))
temporary = data.temporary()
temporary.keep_first(2)
# FREQUENCIES was skipped: npar does not have it.
#     FREQUENCIES a.
temporary = data.temporary()
temporary.select(temporary["g"] == 1)
temporary.rank(["a"])
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "Ra"])

# Case numbers.
data = job.read("study.sav")
data.declare("n")
data.declare("m")
for case in data.each_case():
    case["n"] = case.case_numbers()
    case.select((spss.not_equal(case.case_numbers(), 3) == 1) | (case["id"] > 4))
    case["m"] = case.case_numbers()
data.keep_first(5)
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "n", "m"])

# Lag.
data = job.read("study.sav")
data["d"] = data["a"] - data.lag("a")
data.declare("run")
for case in data.each_case():
    case["run"] = spss.sum(case.lag("run"), case["b"])
    case.select((spss.sysmis(case.lag("g")) == 1) | (spss.not_equal(case["g"], case.lag("g")) == 1))
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "d", "run"])

# Carrying.
data = job.read("study.sav")
data.declare("#n")
data.declare("n")
data.declare("total")
for case in data.each_case(carry=["#n", "total", "k"]):
    case["#n"] = case["#n"] + 1
    case["n"] = case["#n"]
    case["total"] = case["total"] + case["id"]
data.declare(["k"])
data.drop(["#n"])
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "n", "total", "k"])

# Vectors.
data = job.read("study.sav")
v_names = ["a", "b", "c"]
n_names = ["n1", "n2", "n3"]
data.declare(n_names, "F4.1")
data.declare("#i")
data.set_labels(n1="First")
for looping in data.loop("#i", 1, 4):
    looping[n_names, looping["#i"]] = spss.multiply(looping[v_names, looping["#i"]], looping["#i"]) + spss.sysmis(
        looping.stored((v_names, looping["g"]))
    )
data.declare(["#s1", "#s2"], "A2")
data["#s1"] = data["s"]
data["s"] = data["#s1"]
data.drop(["#i", "#s1", "#s2"])
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "n1", "n2", "n3"])

# Strings.
data = job.read("study.sav")
data.declare(["t"], "A4")
data["t"] = spss.concat(spss.rtrim(data["s"]), "!!")
data["t"] = spss.overwrite(data.padded("t"), "é", 2, 1)
data.recode(["s"], [(spss.ELSE, spss.CONVERT), ("ab", -1)], into=["k"])
data.recode(["s"], [(["ab", ""], "z"), (spss.MISSING, "m")])
with data.where(data["t"] > data["s"]) as cases:
    cases["j"] = spss.length(cases.padded("t"))
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "t", "k", "j"])

# Dates and fuzz.
data = job.read("study.sav")
data["d"] = spss.date_dmy(data["id"], data["g"], 2020)
data.set_format(["d"], "ADATE10")
data["k"] = (
    spss.datediff(data["d"], spss.date_moyr(1, 2020), "weeks")
    + spss.rnd(data["a"] / 2, 1, 0)
    + spss.cdf_normal(data["b"], 0, 2)
)
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "d", "k"])

# Rank.
data = job.read("study.sav")
data.rank(
    ["a", "b"], [("ntiles", [], 2), ("rank", ["ra"]), "normal"], by=["g"], descending=["a"], ties="low", fraction="vw"
)
data.autorecode(["s", "g"], into=["ns", "ng"], descending=True, blank_is_missing=True, show=True)
data.alter_type((["a"], "A4"), (["s"], "AMIN", "A"))
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "Na", "ra", "NOR001", "Nb", "Rb", "NOR002", "ns", "ng"])

# Aggregate.
data = job.read("study.sav")
data.add_aggregates([(["m"], "mean", ["a"]), (["n"], "n")], by=["g"], labels={"m": "Mean"})
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "m", "n"])
job.reserve("sums")
summary = data.aggregate([(["x", "y"], "sum.", ["b", "c"]), (["p"], "pin", ["a"], 1, 3)], by=["g"], descending=["g"])
job.save(summary, "sums")
job.name(data, "main")
data = job.open("sums")
job.list_cases(data, ["g", "x", "y", "p"])
data = job.open("main")
temporary = data.temporary()
temporary.select(temporary["id"] > 2)
summary = temporary.aggregate([(["top"], "max", ["a"])], by=["g"])
data.replace(summary)
job.list_cases(data, ["g", "top"])
job.close()

# Reshape.
data = job.read("study.sav")
data.variables_to_cases(
    {"v": ["a", "b", "c"]},
    index={"t": 3},
    count="n",
    labels={"v": "Value", "t": "Time"},
    keep=["id", "g"],
    keep_null=True,
)
job.list_cases(data, ["id", "g", "n", "t", "v"])
data.cases_to_variables(
    id=["id"], index=["t"], drop=["n"], rename={"v": "u"}, separator="_", count="k", count_label="Count"
)
job.list_cases(data, ["id", "g", "k", "u_1", "u_2", "u_3"])

# Datasets.
data = job.read("study.sav")
job.name(data, "one")
job.name(data.copy(), "two")
data["a"] = 1
data = job.open("two")
data["b"] = 2
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s"])
data = job.open("one")
job.close("two")
data["c"] = 3
data = job.read("study.sav")
data = job.open("one")
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s"])
job.close()

# Input program.
data = job.read("study.sav")
data = job.new_data()
data.declare("#i")
data.declare("j")
data.declare("x")
data.declare("t")
data.declare("l")
# In SPSS these take effect at once, ahead of the transformations that were written before them.
data.declare("y")
data.set_missing(["t"], 2)
for case in data.make_cases(carry=["#i", "t"]):
    for looping in case.loop("#i", 1, 3):
        for looping2 in looping.loop("j", 1, 2):
            looping2["x"] = looping2.draw("normal", looping2["#i"], 1) + 1 * looping2.draw("uniform", 0, 1, stream=4)
            looping2["t"] = looping2["t"] + 1
            looping2["l"] = looping2.lag("x")
            looping2.end_case()
    case.end_file()
data["y"] = data["t"] * 2 + data["#i"]
data.drop(["#i"])
job.list_cases(data, ["j", "x", "t", "l", "y"])

# Loops.
data = job.read("study.sav")
data["k"] = 0
for looping in data.loop():
    looping.leave_loop(unless=looping["k"] < looping["a"])
    looping["k"] = looping["k"] + 1
    with looping.where(looping.is_missing("c") | (looping["k"] > 5)) as cases2:
        cases2.leave_loop()
data["n"] = data.count(["a", "b", "c"], [spss.between(-np.inf, 1), spss.MISSING])
data.recode(["a"], [(np.nan, 0), (spss.ELSE, spss.COPY)])
job.list_cases(data, ["id", "g", "a", "b", "c", "w", "s", "k", "n"])

# Files.
data = job.read("study.sav")
data.filter_by("b")
saved = data.copy(drop_filtered=True)
saved.keep(saved.span("id", "a"))
saved.rename({"a": "z"})
job.save(saved, "part.sav", compression="zlib")
saved = data.copy()
saved.drop(["w"])
job.save(saved, "study.sav")
part1 = data.copy()
part1.rename({"b": "bb"})
joined = job.match_files(Part(part1, main=True), Part(job.load("part.sav"), lookup=True, indicator="has"), by=["id"])
joined.drop(["c"])
data.replace(joined)
job.list_cases(data, ["id", "g", "a", "bb", "w", "s", "z", "has"])
joined = job.add_files(job.load("part.sav"), Part(job.load("study.sav"), indicator="second"), by=["id"], first="f")
joined.keep(["id", "z", "second", "f"])
data = job.open(joined)
job.list_cases(data, ["id", "z", "second", "f"])
job.close_active()
job.alias("here", ".")
data = job.read("here/study.sav")
data.keep(["s", *data.names])
data.drop(data.span("a", "b"))
job.list_cases(data, ["s", "id", "g", "c"])

# Text files, whose variables the conversion could not see.
job.change_folder(".")
data = job.read_text("rows.txt", [("x", "F4.1"), ("y", "F4.1"), ("z", "F4.1")], delimiters=";", quotes="", skip=1)
data["total"] = spss.sum(*[data[name] for name in data.span("x", "z")])
job.list_cases(data, data.names)
