"""Every behaviour that differs between releases of SPSS."""

from dataclasses import dataclass

DEFAULT_RELEASE = 26


@dataclass(frozen=True, slots=True)
class Release:
    """The release of SPSS whose output is reproduced."""

    number: int = DEFAULT_RELEASE

    @property
    def rounds_weights_at_random(self) -> bool:
        """A weight's fraction is the probability of one more copy of the case."""
        return self.number < 11

    @property
    def approximates_large_binomial(self) -> bool:
        return self.number < 19

    @property
    def has_lilliefors(self) -> bool:
        return self.number >= 22

    @property
    def kruskal_wallis_label(self) -> str:
        return "Kruskal-Wallis H" if self.number >= 25 else "Chi-Square"

    @property
    def shows_small_p_as_bound(self) -> bool:
        """A p-value below .001 is shown as <.001."""
        return self.number >= 27

    @property
    def simulates_lilliefors(self) -> bool:
        return self.number >= 27

    @property
    def flags_correlations_at_001(self) -> bool:
        return self.number >= 32

    @property
    def footnotes_hypothesis_summary(self) -> bool:
        """NPTESTS states the significance level in footnotes, where earlier releases have a caption."""
        return self.number >= 27
