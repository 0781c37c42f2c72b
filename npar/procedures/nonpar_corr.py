"""NONPAR CORR: its request in plain values, and its tables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from npar.data.dataset import Dataset
from npar.errors import NotComputableError, NparError
from npar.output.builder import MISSING, Category, Entry, count, number
from npar.output.table import Footnote
from npar.procedures.advice.table import Finding, advise
from npar.procedures.cases import Cases, select_cases
from npar.procedures.correlation_matrix import MatrixRow, matrix_dataset
from npar.procedures.naming import shortest
from npar.procedures.report import Report
from npar.procedures.sections import Frame, Section
from npar.procedures.settings import Settings
from npar.stats.confidence import CorrelationMethod, correlation_interval
from npar.stats.correlation import kendall_tau, spearman
from npar.stats.inputs import case_count
from npar.stats.results import Alternative, Result
from npar.syntax.commands.nonpar_corr import NonparCorr, Options
from npar.syntax.names import Dictionary, VariableList, existing_names

MAX_CORRELATIONS = 250_000  # in one table: 500 variables by 500
_TESTS: dict[str, Callable[..., Result]] = {"spearman": spearman, "kendall_tau": kendall_tau}
_TITLES = {"spearman": "Spearman's rho", "kendall_tau": "Kendall's tau_b"}
_ROW_TYPES = {"spearman": "RHO", "kendall_tau": "TAUB"}
_FLAGS = {"**": 0.01, "*": 0.05}
_AUTHORS = {"fhp": "Fieller, Hartley, and Pearson", "bw": "Bonett and Wright", "cc": "Caruso and Cliff"}


@dataclass(frozen=True, slots=True)
class Analysis:
    variables: tuple[str, ...]
    partners: tuple[str, ...] = ()  # the columns; without them the table is square

    @property
    def columns(self) -> tuple[str, ...]:
        return self.partners or self.variables


@dataclass(frozen=True, slots=True)
class Request:
    analyses: tuple[Analysis, ...]
    options: Options = field(default_factory=Options)
    matrix: bool = False  # whether to return the last square table as a dataset


def resolve(command: NonparCorr, dictionary: Dictionary) -> Request:
    def names(variables: VariableList) -> tuple[str, ...]:
        return tuple(existing_names(variables, dictionary))

    analyses = tuple(Analysis(names(part.variables), names(part.partners)) for part in command.lists)
    return Request(analyses, command.options, matrix=command.matrix is not None)


def run_request(request: Request, dataset: Dataset, settings: Settings, report: Report) -> Dataset | None:
    """Add the tables to the report, and return the matrix dataset if one is asked for."""
    options = request.options
    cases = select_cases(dataset, settings, include_user_missing=options.include_user_missing)
    frame = Frame("Nonparametric Correlations", cases, settings)
    analyses = [usable for analysis in request.analyses if (usable := _usable_part(analysis, dataset, frame))]
    _note_idle_options(analyses, options, frame)
    written = next((each for each in reversed(analyses) if request.matrix and not each.partners), None)
    rows: list[MatrixRow] = []
    frame.lay_out([("", partial(_lay_out, each, options, rows if each is written else None)) for each in analyses])
    frame.finish(report)
    if request.matrix and not written:
        raise NparError("MATRIX needs a list of at least two numeric variables without WITH.")
    return matrix_dataset(dataset, written.variables, rows) if written else None


def _usable_part(analysis: Analysis, dataset: Dataset, frame: Frame) -> Analysis | None:
    named = dict.fromkeys([*analysis.variables, *analysis.partners])
    strings = [name for name in named if dataset.variable(name).is_string]
    for name in strings:
        frame.warn(f"{name} is a string variable, and NONPAR CORR needs numeric ones. It is left out.")
    rows, columns = (tuple(n for n in names if n not in strings) for names in (analysis.variables, analysis.columns))
    if len(rows) * len(columns) > MAX_CORRELATIONS:
        raise NparError(f"A list can ask for at most {MAX_CORRELATIONS:,} correlations.")
    if not rows or not columns or len({*rows, *columns}) < 2:
        frame.warn(f"There are no correlations for {', '.join(named)}. They need two different numeric variables.")
        return None
    return Analysis(rows, columns if analysis.partners else ())


def _note_idle_options(analyses: Sequence[Analysis], options: Options, frame: Frame) -> None:
    if options.sample:
        frame.note("SAMPLE has no effect: all cases are used.")
    if options.triangle != "full" and any(analysis.partners for analysis in analyses):
        frame.note("LOWER and LNODIAG have no effect on a list with WITH.")
    if options.interval_method != "fhp" and "spearman" not in options.coefficients:
        frame.note("The METHOD of CI has no effect: it applies to Spearman's rho.")


@dataclass(frozen=True, slots=True)
class _Cell:
    n: int
    coefficient: float | None = None
    result: Result | None = None  # none on the diagonal

    def pvalue(self, options: Options) -> float | None:
        if self.result is None:
            return None
        return self.result.significance.one_tailed if options.one_tailed else self.result.pvalue


@dataclass(frozen=True, eq=False)
class _Correlations:
    """One coefficient for one list in one split group."""

    test: str
    analysis: Analysis
    options: Options
    cases: Cases
    out: Section
    _cells: dict[frozenset[str], _Cell] = field(default_factory=dict)

    @property
    def tails(self) -> str:
        return "(1-tailed)" if self.options.one_tailed else "(2-tailed)"

    def cell(self, first: str, second: str) -> _Cell:
        if (key := frozenset((first, second))) not in self._cells:
            self._cells[key] = self._compute(first, second)
        return self._cells[key]

    def bound(self, first: str, second: str) -> Callable[..., Result]:
        return partial(
            _TESTS[self.test], self.cases.values(first), self.cases.values(second), weights=self.cases.counts
        )

    def _compute(self, first: str, second: str) -> _Cell:
        if first != second:
            try:
                result = self.bound(first, second)()
            except NotComputableError as error:
                # A variable that fails on its own has one warning, and not one for each partner.
                if self.cell(first, first).coefficient and self.cell(second, second).coefficient:
                    self.out.warn(f"There is no correlation of {first} with {second}", error.text)
            else:
                if result.n == 2:
                    self.out.warn(f"The correlation of {first} with {second} is not tested", "It has only two cases.")
                return _Cell(result.n, result.statistic, result if result.n > 2 else None)
        valid = self.cases.counted([first, second])
        values = valid.column(first)
        n = case_count(values, valid.counts)
        if first != second:
            return _Cell(n)
        if n and values.min() < values.max():
            return _Cell(n, 1.0)
        cause = {0: "It has no valid cases.", 1: "It has only one valid case."}.get(n, "It is constant.")
        self.out.warn(f"There are no correlations for {first}", cause)
        return _Cell(n)

    def pairs(self) -> Iterator[tuple[str, str, Category, Result]]:
        """Each pair that has a test, once."""
        seen = set()
        for first in self.analysis.variables:
            for second in self.analysis.columns:
                if (key := frozenset((first, second))) not in seen and (result := self.cell(first, second).result):
                    seen.add(key)
                    yield first, second, Category(self.out.names.pair_text(first, "-", second), key=key), result

    def p(self, cell: _Cell) -> Entry:
        """At a perfect rho, t is infinite and SPSS shows no p-value."""
        is_perfect = self.test == "spearman" and cell.coefficient in (-1, 1)
        return MISSING if is_perfect else self.out.names.p(cell.pvalue(self.options))


def _lay_out(analysis: Analysis, options: Options, rows: list[MatrixRow] | None, out: Section, cases: Cases) -> None:
    case = int(cases.rows[0]) if len(cases) else -1
    if options.listwise:
        cases = cases.complete([*analysis.variables, *analysis.partners])
    tables = [_Correlations(test, analysis, options, cases, out) for test in options.coefficients]
    for found in tables:
        _put_table(found)
    for found in tables:
        if options.interval_level is not None:
            _put_intervals(found, options.interval_level)
        if out.settings.advise:
            _put_advice(found)
    if rows is not None:
        rows += _matrix_rows(next((found for found in tables if found.test == "spearman"), tables[0]), case)


def _put_table(found: _Correlations) -> None:
    analysis, options, out = found.analysis, found.options, found.out
    table = out.table("Correlations", outermost=[_TITLES[found.test]])
    if options.listwise:
        note = f"Listwise N = {found.cell(analysis.variables[0], analysis.columns[0]).n}"
        if len(table.outer) > 1:
            table = replace(table, outer=(*table.outer[:-1], replace(table.outer[-1], notes=(note,))))
        else:
            table.builder.title_notes.append(note)
    for index, first in enumerate(analysis.variables):
        end = None if analysis.partners else {"lower": index + 1, "below-diagonal": index}.get(options.triangle)
        row = out.names.variable(first)
        for second in analysis.columns[:end]:
            put, cell = table.column(out.names.variable(second)), found.cell(first, second)
            put((row, "Correlation Coefficient"), number(cell.coefficient), *_flag(found, cell))
            put((row, f"Sig. {found.tails}"), found.p(cell))
            if not options.listwise:
                put((row, "N"), count(cell.n))


def _flag(found: _Correlations, cell: _Cell) -> list[Footnote]:
    p = cell.pvalue(found.options)
    if p is None or not found.options.flags:
        return []
    text = "Correlation is significant at the {} level {}."
    flags = {"***": 0.001} | _FLAGS if found.out.settings.release.flags_correlations_at_001 else _FLAGS
    return [Footnote(mark, text.format(level, found.tails)) for mark, level in flags.items() if p < level][:1]


def _put_intervals(found: _Correlations, level: float) -> None:
    title, options, out = _TITLES[found.test], found.options, found.out
    method: CorrelationMethod = options.interval_method if found.test == "spearman" else "kendall"
    notes = (
        "Estimation is based on Fisher's r-to-z transformation.",
        f"Estimation of standard error is based on the formula proposed by {_AUTHORS.get(method, _AUTHORS['fhp'])}.",
    )
    heading = Category(f"{shortest(level).text}% Confidence Intervals {found.tails}", notes)
    table = out.table(f"Confidence Intervals of {title}")
    for first, second, pair, result in found.pairs():
        put = table.row(pair)
        put(title, number(result.statistic))
        put(f"Significance{found.tails}", found.p(found.cell(first, second)))
        limits: Sequence[float | None] = (None, None)
        try:
            limits = correlation_interval(result.statistic, result.n, method, level, one_sided=options.one_tailed)
        except NotComputableError as error:
            out.warn(f"{title} has no confidence interval for {first} with {second}", error.text)
        for end, limit in zip(("Lower", "Upper"), limits, strict=True):
            put((heading, end), number(limit))


def _put_advice(found: _Correlations) -> None:
    for first, second, pair, result in found.pairs():
        direction: Alternative = "less" if result.statistic < 0 else "greater"
        alternative = direction if found.options.one_tailed else "two-sided"
        finding = Finding(found.test, result, recompute=found.bound(first, second), alternative=alternative)
        advise(found.out, [_TITLES[found.test], pair], finding, found.cases.complete([first, second]))


def _matrix_rows(found: _Correlations, case: int) -> list[MatrixRow]:
    names = found.analysis.variables
    cells = {first: [found.cell(first, second) for second in names] for first in names}
    sizes = {"": cells[names[0]]} if found.options.listwise else cells
    return [
        *(MatrixRow(case, "N", name, [cell.n for cell in row]) for name, row in sizes.items()),
        *(MatrixRow(case, _ROW_TYPES[found.test], name, [c.coefficient for c in row]) for name, row in cells.items()),
    ]
