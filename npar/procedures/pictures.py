"""The numbers behind each picture. Their size is bounded, whatever the size of the data."""

from collections.abc import Mapping, Sequence

import numpy as np

from npar.output.plot_data import BarPlot, Box, BoxPlot, Curve, EcdfPlot, Histogram, SequencePlot
from npar.procedures.cases import Cases, Groups
from npar.procedures.naming import Namer
from npar.stats import shapes
from npar.stats.descriptives import quartiles
from npar.stats.differences import paired_differences
from npar.stats.distances import Differences, OneSampleDistanceResult
from npar.stats.families import Family, cdf
from npar.stats.tally import Tally, tally, tally_sample, tally_samples

MAX_CATEGORIES = 40
_LONGEST_SEQUENCE = 500
_CURVE_POINTS = 200


def bars(
    title: str, x_label: str, y_label: str, categories: Sequence[str], series: Mapping[str, Sequence[float]]
) -> BarPlot:
    if len(categories) > MAX_CATEGORIES:
        title += f" (first {MAX_CATEGORIES} of {len(categories)})"
    heights = tuple((label, tuple(map(float, values[:MAX_CATEGORIES]))) for label, values in series.items())
    return BarPlot(title, x_label, y_label, tuple(categories[:MAX_CATEGORIES]), heights)


def boxes(names: Namer, variable: str, by: str, groups: Groups) -> BoxPlot:
    samples = zip(groups.values, tally_samples(groups.samples(variable), groups.counts), strict=True)
    filled = [(value, sample) for value, sample in samples if sample.n]
    drawn = []
    for value, sample in filled[:MAX_CATEGORIES]:
        whiskers, outliers = shapes.whiskers_and_outliers(sample)
        drawn.append(Box(names.value_text(by, value), whiskers, quartiles(sample), tuple(outliers.tolist())))
    x_label, y_label = names.variable_text(by), names.variable_text(variable)
    part = f" (first {MAX_CATEGORIES} of {len(filled)})" if len(filled) > MAX_CATEGORIES else ""
    return BoxPlot(f"{y_label} by {x_label}{part}", x_label, y_label, tuple(drawn))


def differences(names: Namer, cases: Cases, variable: str, subtracted: str) -> Histogram:
    found = paired_differences(cases.values(variable), cases.values(subtracted), None, cases.counts)
    label = names.pair_text(variable, "-", subtracted)
    return _histogram(f"Paired differences: {label}", label, tally(found.values, found.counts))


def histogram(names: Namer, cases: Cases, variable: str) -> Histogram:
    label = names.variable_text(variable)
    return _histogram(f"Distribution of {label}", label, tally_sample(cases.values(variable), cases.counts))


def _histogram(title: str, label: str, sample: Tally) -> Histogram:
    edges, counts = shapes.histogram(sample)
    return Histogram(title, label, tuple(edges.tolist()), tuple(counts.tolist()))


def sequence(names: Namer, cases: Cases, variable: str, cut: float) -> SequencePlot:
    values = cases.values(variable)
    positions = np.flatnonzero(~np.isnan(values) & (True if cases.counts is None else cases.counts > 0))
    label = names.variable_text(variable)
    part = f" (first {_LONGEST_SEQUENCE} cases)" if len(positions) > _LONGEST_SEQUENCE else ""
    shown = positions[:_LONGEST_SEQUENCE]
    return SequencePlot(
        f"{label} in file order{part}", label, tuple((shown + 1.0).tolist()), tuple(values[shown].tolist()), cut
    )


def fitted_ecdf(names: Namer, cases: Cases, variable: str, family: Family, result: OneSampleDistanceResult) -> EcdfPlot:
    sample = tally_sample(cases.values(variable), cases.counts)
    x = np.linspace(sample.values[0] / 2, sample.values[-1] / 2, _CURVE_POINTS) * 2
    if family == "poisson":
        x = np.unique(np.floor(x))
    y = cdf(family, result.parameters, x)
    fitted = Curve(family.capitalize(), tuple(x.tolist()), tuple(y.tolist()), is_step=family == "poisson")
    return _ecdf_plot(names, variable, [_ecdf("Observed", sample), fitted], result.differences)


def two_ecdfs(names: Namer, variable: str, by: str, groups: Groups, gap: Differences) -> EcdfPlot:
    samples = zip(groups.values, tally_samples(groups.samples(variable), groups.counts), strict=True)
    return _ecdf_plot(names, variable, [_ecdf(names.value_text(by, value), sample) for value, sample in samples], gap)


def _ecdf(label: str, sample: Tally) -> Curve:
    x, y = shapes.ecdf_steps(sample)
    return Curve(label, tuple(x.tolist()), tuple(y.tolist()))


def _ecdf_plot(names: Namer, variable: str, curves: Sequence[Curve], gap: Differences) -> EcdfPlot:
    label = names.variable_text(variable)
    return EcdfPlot(f"Cumulative distribution of {label}", label, tuple(curves), gap.at, gap.heights)
