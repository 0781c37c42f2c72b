"""The Descriptive Statistics table of the STATISTICS subcommand."""

from collections.abc import Sequence

from npar.errors import NotComputableError
from npar.output.builder import count
from npar.procedures.cases import Cases
from npar.procedures.sections import Section
from npar.stats.descriptives import summarize
from npar.syntax.commands.npar_tests import Options


def describe(variables: Sequence[str], options: Options, out: Section, cases: Cases) -> None:
    table = out.table("Descriptive Statistics")
    for name in variables:
        put, measure = table.row(out.names.variable(name)), out.names.measure
        with out.attempt("calculation of descriptive statistics", name):
            try:
                summary = summarize(cases.values(name), weights=cases.counts)
            except NotComputableError:
                put("N", count(0))
                continue
            put("N", count(summary.n))
            if options.descriptives:
                put("Mean", measure(name, summary.mean, 2))
                put("Std. Deviation", out.names.deviation(name, summary.standard_deviation))
                put("Minimum", measure(name, summary.minimum))
                put("Maximum", measure(name, summary.maximum))
            if options.quartiles:
                for label, quartile in zip(("25th", "50th (Median)", "75th"), summary.quartiles, strict=True):
                    put(("Percentiles", label), measure(name, quartile, 2))
