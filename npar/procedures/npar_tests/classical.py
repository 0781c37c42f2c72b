"""The tables of our extensions for two independent samples: ROSENBAUM, TUKEY and the four scale tests."""

from npar import stats
from npar.output.builder import Category, count, number
from npar.procedures.npar_tests.conclusion import conclude
from npar.procedures.npar_tests.grouped import Comparison
from npar.procedures.npar_tests.job import ASYMPTOTIC, TWO_TAILED, Job
from npar.procedures.npar_tests.rows import EXTENSION, asymptotic_p, put_z

_END_COUNTS = {"rosenbaum": "Rosenbaum R", "tukey_quick": "Tukey T"}
_SCORE_SUMS = {
    "siegel_tukey": "Siegel-Tukey Rank Sum",
    "mood": "Mood M",
    "savage": "Savage S",
    "ansari_bradley": "Ansari-Bradley W",
}


def end_count(job: Job, samples: Comparison) -> None:
    test = samples.bind(getattr(stats, job.analysis.test))
    result = samples.counted(test)
    put, (first, second) = samples.statistics(job.title, EXTENSION).column(samples.variable), samples.group_texts()
    for label, n, high, low in zip(
        (_END_COUNTS[job.analysis.test], "Opposite Count"), result.counts, (first, second), (second, first), strict=True
    ):
        put(Category(label, (f"Counts towards {high} being higher than {low}.",)), count(n))
    put(ASYMPTOTIC + TWO_TAILED, asymptotic_p(job, result))
    conclude(job, put, samples.performed(test, result, result.sizes, samples.location()), one_tailed=True)
    samples.plot_boxes()


def scale(job: Job, samples: Comparison) -> None:
    test = samples.bind(getattr(stats, job.analysis.test))
    result = test()
    scores, (first, second) = samples.by_group("Scores"), samples.group_texts()
    for index, group in samples.ascending():
        put = scores.row(samples.variable, group)
        put("N", count(result.sizes[index]))
        put("Mean Score", number(result.score_sums[index] / result.sizes[index], 2))
        put("Sum of Scores", number(result.score_sums[index], 2))
    scored = sum(result.sizes)
    notes = ["The middle case is dropped."] * (scored < result.n)
    if job.analysis.test == "siegel_tukey" and scored % 2:
        notes.append("The middle case is kept, because both groups have its value.")
    scores.row(samples.variable, "Total")("N", count(scored), *notes)

    put = samples.statistics(job.title, EXTENSION).column(samples.variable)
    meaning = (
        f"Sum of the scores of {first}. More spread makes it {'larger' if result.is_large_at_ends else 'smaller'}."
    )
    put(Category(_SCORE_SUMS[job.analysis.test], (meaning,)), number(result.statistic))
    put("Mean", number(result.mean))
    put("Std. Deviation", number(result.standard_error))
    put_z(job, put, result, result.z)
    claims = f"{first} is less spread than {second}", f"{first} is more spread than {second}"
    conclude(job, put, samples.performed(test, result, result.sizes, claims), one_tailed=True)
    samples.plot_boxes()
