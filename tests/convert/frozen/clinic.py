"""An analysis that `npar convert` translated from SPSS syntax. Run it with Python."""

import numpy as np

# isort: split
from npar.script import Job, Part, spss

# Translated from clinic.sps.
job = Job(__file__, spss_version=26)

# An invented study. clinic.py is its script as the first release wrote it, and must never be changed.
data = job.new_data(
    {"id": "F3.0", "ward": "F3.0", "before": "F3.0", "after": "F3.0", "sex": "A1"},
    [
        (1, 1, 7, 4, "f"),
        (2, 1, 6, 6, "m"),
        (3, 1, 8, 3, "f"),
        (4, 2, 5, 4, "m"),
        (5, 2, 99, 2, "f"),
        (6, 2, 7, 5, "m"),
        (7, 3, 9, 8, "f"),
        (8, 3, 6, 7, "m"),
        (9, 3, 8, None, "f"),
    ],
)
job.name(data, "clinic")
data.set_missing(["before"], 99)
data.set_value_labels(["ward"], {1: "North", 2: "South", 3: "East"})
data.set_level(["before", "after"], "scale")
data.set_level(["ward"], "nominal")
job.set(value_naming="both", seed=11)

# Derived variables.
data["relief"] = data["before"] - data["after"]
data["share"] = spss.rnd(spss.divide(data["relief"], data["before"]), 0.1)
data.set_labels(relief="Pain relief")
data.recode(["relief"], [(spss.MISSING, np.nan), (spss.between(-np.inf, 0), 0), (spss.ELSE, 1)], into=["better"])
data["high"] = data.count(["before", "after"], spss.between(7, np.inf))
data.declare("score")
for case in data.each_case():
    with case.where(case["sex"] == "f") as cases:
        cases["score"] = spss.mean(cases["before"], cases["after"], least_valid=2)
    rest = cases.others
    with rest.where(spss.greater(rest["ward"], 1)) as cases:
        cases["score"] = cases.lag("before")
    with cases.others as cases:
        cases["score"] = 10 * cases.draw("uniform", 0, 1, stream=1)
pain_names = ["before", "after"]
data.declare("#i")
for looping in data.loop("#i", 1, 2):
    with looping.where(looping[pain_names, looping["#i"]] > 8) as cases2:
        cases2[pain_names, cases2["#i"]] = 8
data.declare("#n")
data.declare("n")
for case in data.each_case(carry=["#n"]):
    case["#n"] = case["#n"] + 1
    case["n"] = case["#n"]
data.drop(["#i", "#n"])
data.rank(["score"], show=False)
job.list_cases(
    data, ["id", "ward", "before", "after", "sex", "relief", "share", "better", "high", "score", "n", "Rscore"]
)

# The tests.
with job.together(listwise=True, descriptives=True):
    job.wilcoxon(data, ["before"], against=["after"])
    job.kruskal_wallis(data, ["relief"], by="ward", groups=(1, 3))
temporary = data.temporary()
temporary.select(temporary["ward"] < 3)
job.mann_whitney(temporary, ["relief"], by="ward", groups=(1, 2), method="exact")
job.independent_tests(data, ["after"], [("kruskal_wallis", {"compare": "pairwise"})], by="ward")
job.correlate(data, ["before", "after"], coefficients=("kendall_tau", "spearman"))
job.descriptives(data, ["relief"], z_scores=True)

# By ward.
job.reserve("wards")
summary = data.aggregate([(["typical"], "median", ["relief"])], by=["ward"])
job.save(summary, "wards")
joined = job.match_files(Part(data, main=True), Part(job.load("wards"), lookup=True), by=["ward"])
data.replace(joined)
data.variables_to_cases({"pain": ["before", "after"]}, index={"time": None}, keep=["id", "ward", "typical"])
data.sort_by(["time"])
data.split_by(["time"])
data.weight_by("ward")
job.binomial(data, ["pain"], cut=6)
