"""The tables of the two-sample K-S test, W-W and MOSES."""

from dataclasses import replace
from functools import partial

from npar import stats
from npar.errors import NotComputableError
from npar.output.builder import MISSING, count, number
from npar.procedures import pictures
from npar.procedures.npar_tests.conclusion import (
    add_advice,
    conclude,
)
from npar.procedures.npar_tests.grouped import Comparison
from npar.procedures.npar_tests.job import ASYMPTOTIC, EXACT, ONE_TAILED, Job
from npar.procedures.npar_tests.rows import put_extremes, put_z
from npar.stats.results import NormalResult
from npar.stats.sequences import WaldWolfowitzResult
from npar.stats.spans import default_trim


def kolmogorov_smirnov(job: Job, samples: Comparison) -> None:
    test = samples.bind(stats.kolmogorov_smirnov_two_sample)
    result = samples.counted(test)
    put = samples.statistics().column(samples.variable)
    put_extremes(put, result.differences)
    put_z(job, put, result, result.z, label="Kolmogorov-Smirnov Z")
    first, second = samples.group_texts()
    less, greater = (
        f"the distribution function of {first} lies {side} that of {second}, so that its values tend to be {how}"
        for side, how in (("below", "higher"), ("above", "lower"))
    )
    conclude(job, put, samples.performed(test, result, result.sizes, (less, greater)))
    job.out.plot(lambda: pictures.two_ecdfs(job.names, samples.name, samples.by, samples.groups, result.differences))


def wald_wolfowitz(job: Job, samples: Comparison) -> None:
    test = samples.bind(stats.wald_wolfowitz)
    result = samples.counted(test)
    is_exact = result.method == "exact"
    permuted = job.permuted(test, samples.subject, always_exact=is_exact)
    ties = f"There are {result.tied_values} inter-group ties involving {result.tied_cases} cases."
    table = samples.statistics(job.title)
    for label, bound in _run_bounds(result).items():
        put = table.row(samples.variable, label)
        put(
            "Number of Runs", count(bound.statistic), ties if result.tied_values else "No inter-group ties encountered."
        )
        put("Z", number(bound.z))
        put((EXACT if is_exact else ASYMPTOTIC) + ONE_TAILED, job.names.p(bound.pvalue))
        job.put_method(put, permuted and _run_bounds(permuted)[label], one_tailed=True)
    add_advice(job, samples.performed(test, result, result.sizes))
    samples.plot_boxes()


def _run_bounds(result: WaldWolfowitzResult) -> dict[str, NormalResult]:
    if result.tied_values:
        return {"Minimum Possible": result.fewest, "Maximum Possible": result}
    return {"Exact Number of Runs": result}


def moses(job: Job, samples: Comparison) -> None:
    test, given = samples.bind(stats.moses), job.analysis.parameters.trim
    roles = " (Control)", " (Experimental)"
    labels = [(index, replace(label, text=label.text + roles[index])) for index, label in sorted(samples.ascending())]
    observed = samples.counted(partial(test, trim=0), labels)
    if given is not None and given < 1:
        job.out.frame.warn("MOSES must trim at least one case from each end. The default of 5% is used.")
    trim = default_trim(observed.sizes[0]) if given is None or given < 1 else int(given)
    try:
        trimmed = test(trim=trim)
    except NotComputableError as error:
        trimmed = None
        job.out.warn(f"The {job.title} has no trimmed span for {samples.subject}", error.text)
    put = samples.statistics(job.title).column(samples.variable)
    for label, result in (("Observed Control Group Span", observed), ("Trimmed Control Group Span", trimmed)):
        put(label, count(result.statistic) if result else MISSING)
        put((label, "Sig." + ONE_TAILED), job.names.p(result.pvalue) if result else MISSING)
    put("Outliers Trimmed from each End", count(trim))
    add_advice(job, samples.performed(test, observed, observed.sizes))
    samples.plot_boxes()
