"""What an audit finds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from npar.runtime.interpreter import Outcome

# With "uncertain", only the data can tell whether the command runs.
Verdict = Literal["failed", "withheld", "uncertain", "warning", "skipped"]
Kind = Literal["open", "dataset", "file", "syntax"]


@dataclass(frozen=True, slots=True)
class Finding:
    verdict: Verdict
    command: str  # "" if the text is no command, or the whole file is meant
    file: str
    line: int  # 0 for the whole file
    text: str
    obstacle: str = ""  # what to blame, if `npar run` would report an error here


@dataclass(frozen=True, slots=True)
class Need:
    """Something that the job takes from outside itself, where it first does so."""

    kind: Kind
    name: str  # as the syntax has it; "" for the data that were open in SPSS's window
    file: str
    line: int
    found: str | None = None
    data: str | None = None  # the value of --data that supplies it, with FILE for the user's file


@dataclass(frozen=True, slots=True)
class Audit:
    file: str
    findings: Sequence[Finding]
    needs: Sequence[Need] = ()
    commands: Counter[Outcome] = field(default_factory=Counter)

    @property
    def ok(self) -> bool:
        return not any(finding.obstacle for finding in self.findings)


def total_commands(audits: Sequence[Audit]) -> Counter[Outcome]:
    return sum((audit.commands for audit in audits), Counter())


def obstacles(audits: Sequence[Audit]) -> list[tuple[str, int]]:
    """Each with the number of files that it holds up, commonest first."""
    counts = Counter(name for audit in audits for name in {finding.obstacle for finding in audit.findings} if name)
    return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))
