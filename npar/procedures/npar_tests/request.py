"""What NPAR TESTS is asked to do, in plain values that need no syntax."""

from dataclasses import dataclass, field

from npar.syntax.commands.npar_tests import Options, Parameters


@dataclass(frozen=True, slots=True)
class Analysis:
    """One test. `test` is the name of its function in npar.stats.

    "sign" and "wilcoxon" take `pairs`, or else `variables` with `parameters.median`.
    """

    test: str
    variables: tuple[str, ...] = ()
    pairs: tuple[tuple[str, str], ...] = ()  # in place of `variables`, for two related samples
    by: str | None = None
    groups: tuple[float, float] | None = None  # two values of `by`, or the ends of a range
    parameters: Parameters = field(default_factory=Parameters)

    @property
    def test_variables(self) -> list[str]:
        return [*self.variables, *(first for first, _ in self.pairs), *(second for _, second in self.pairs)]


@dataclass(frozen=True, slots=True)
class Request:
    analyses: tuple[Analysis, ...]
    options: Options = field(default_factory=Options)

    @property
    def variables(self) -> list[str]:
        """Every variable that is named, once, with the grouping variables last."""
        tested = [name for analysis in self.analyses for name in analysis.test_variables]
        return list(dict.fromkeys([*tested, *(analysis.by for analysis in self.analyses if analysis.by)]))
