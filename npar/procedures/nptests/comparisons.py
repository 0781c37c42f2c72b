"""The tables of COMPARE: pairwise comparisons and homogeneous subsets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

from npar.errors import NotComputableError
from npar.output.builder import Category, number
from npar.procedures.nptests.job import STATISTIC, Job, level_sentence
from npar.stats.comparisons import PairTest, bonferroni, homogeneous_subsets
from npar.stats.results import Result

MAX_SAMPLES = {"pairwise": 100, "stepwise": 50}
_SKIPPED = "Multiple comparisons are not performed because "
_BONFERRONI = "Significance values have been adjusted by the Bonferroni correction for multiple tests."


@dataclass(frozen=True, eq=False)
class Samples:
    """The samples of a test of k samples, in the order of the fields or of the group values."""

    labels: Sequence[str]
    scores: Sequence[float]  # they order the samples
    score_name: str
    pair: Callable[[int, int], PairTest]  # of an earlier and a later sample
    subset: Callable[[Sequence[int]], Result]
    steps: Sequence[int] | None = None  # the order for subsets, where it is not that of the scores
    is_one_sided: bool = False

    @property
    def ascending(self) -> list[int]:
        return sorted(range(len(self.scores)), key=self.scores.__getitem__)


def why_not_compared(job: Job, samples: int, *, rejects: bool) -> list[str]:
    """A footnote, or none. A comparison that is asked for by name does not wait for the overall test."""
    if job.choice.compare == "none":
        return []
    if samples < 3:
        return [_SKIPPED + "there are less than three test fields."]
    if rejects or job.choice.compare:
        return []
    if job.by:
        return [_SKIPPED + "the overall test does not show significant differences across samples."]
    return [_SKIPPED + "the overall test retained the null hypothesis of no differences."]


def compare(job: Job, samples: Samples, *, rejects: bool) -> None:
    kind, k = job.choice.compare or "pairwise", len(samples.labels)
    if kind == "none" or why_not_compared(job, k, rejects=rejects):
        return
    if k > MAX_SAMPLES[kind]:
        cause = f"There are {k:,} samples, and the limit is {MAX_SAMPLES[kind]}."
        job.out.warn(f"The {job.title} has no {kind} comparisons for {job.subject}", cause)
    elif kind == "pairwise":
        _put_pairs(job, samples)
    else:
        _put_subsets(job, samples)


def _put_pairs(job: Job, samples: Samples) -> None:
    """A row names the lower sample first, but its statistic is that of the earlier sample against the later."""
    caption = (
        "Each row tests the null hypothesis that the Sample 1 and Sample 2 distributions are the same. Asymptotic "
        f"significances ({1 if samples.is_one_sided else 2}-sided tests) are displayed. "
    ) + level_sentence(job.options.alpha)
    title = "Pairwise Comparisons" + (f" of {job.group_label}" if job.by else "")
    table = job.out.table(title, corner=["Sample 1-Sample 2"], caption=caption)
    adjusted = Category("Adj. Sig.", (_BONFERRONI,))
    for pair in combinations(samples.ascending, 2):
        put = table.row(Category("-".join(samples.labels[index] for index in pair), key=pair))
        try:
            found = samples.pair(*sorted(pair))
        except NotComputableError as error:
            put(STATISTIC, number(None), f"Unable to compute. {error.text}")
            continue
        put(STATISTIC, number(found.statistic))
        if found.z is not None:
            put("Std. Error", number(found.standard_error))
            put("Std. Test Statistic", number(found.z))
        put("Sig.", job.names.p(found.pvalue))
        put(adjusted, job.names.p(bonferroni(found.pvalue, len(samples.labels))))


def _put_subsets(job: Job, samples: Samples) -> None:
    caption = f"Homogeneous subsets are based on asymptotic significances. {level_sentence(job.options.alpha)}"
    title = "Homogeneous Subsets" + (f" based on {job.label}" if job.by else "")
    table = job.out.table(title, caption=caption)
    heading = Category("Sample", (f"Each cell shows the sample {samples.score_name}.",))
    subsets = homogeneous_subsets(samples.steps or samples.ascending, samples.subset, job.options.alpha)
    for position, subset in enumerate(subsets, 1):
        put, result = table.column("Subset", str(position)), subset.result
        for index in subset.members:
            put((heading, Category(samples.labels[index], key=index)), number(samples.scores[index]))
        cause = "contains only one sample" if len(subset.members) == 1 else "has no variation"
        notes = [] if result else [f"Unable to compute because the subset {cause}."]
        put(STATISTIC, number(result.statistic if result else None), *notes)
        put("Sig. (2-sided test)", job.names.p(result.pvalue if result else None))
        put("Adjusted Sig. (2-sided test)", job.names.p(subset.adjusted))
