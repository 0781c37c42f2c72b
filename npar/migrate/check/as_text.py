"""An audit as text: one line for a file that runs, and more only where there is something to know."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from npar.migrate.check.findings import Audit, Finding, Need, obstacles, total_commands
from npar.runtime.interpreter import OUTCOMES, Outcome

_MAX_LINES_LISTED = 8
_MAX_OBSTACLES = 10
_STATES = ("ready", "needs data", "uncertain", "cannot run")


def render_file(audit: Audit) -> str:
    counts = _counts(audit.commands)
    lines = [f"{audit.file}: {_state(audit)}" + (f" ({counts})" if counts else "")]
    lines += [f"  {label:<9} {text}" for label, text in (*_needs(audit), *_findings(audit))]
    return "".join(_printable(line) + "\n" for line in lines)


def render_summary(audits: Sequence[Audit]) -> str:
    states = Counter(map(_state, audits))
    lines = [
        "",
        f"Files: {len(audits)} (" + ", ".join(f"{states[state]} {state}" for state in _STATES if states[state]) + ").",
        f"Commands: {_counts(total_commands(audits)) or 'none'}.",
    ]
    if commonest := obstacles(audits)[:_MAX_OBSTACLES]:
        lines.append("Commonest obstacles, with the files that each holds up:")
        lines += [f"  {files:>4}  {_printable(name)}" for name, files in commonest]
    return "\n".join(lines) + "\n"


def _state(audit: Audit) -> str:
    if not audit.ok:
        return "cannot run"
    if any(finding.verdict == "uncertain" for finding in audit.findings):
        return "uncertain"
    return "needs data" if any(need.found is None for need in audit.needs) else "ready"


def _counts(commands: Counter[Outcome]) -> str:
    return ", ".join(f"{commands[outcome]} {outcome}" for outcome in OUTCOMES if commands[outcome])


def _needs(audit: Audit) -> Iterator[tuple[str, str]]:
    for need in audit.needs:
        yield "reads" if need.found else "needs", f"{_where([need], audit)}{_need(need)}"


def _need(need: Need) -> str:
    if need.found:
        is_plain = need.found.endswith(need.name)
        return need.name if is_plain else f"{need.name}, found as {need.found}"
    flag = f"--data {need.data}" if re.fullmatch(r"[\w.=-]+", need.data or "") else f'--data "{need.data}"'
    if need.kind == "open":
        return f"the data that were open in SPSS: {flag}"
    if need.kind == "dataset":
        return f"the dataset {need.name}: " + (f"the same {flag}" if need.data == "FILE" else flag)
    return f"{need.name}, not found: " + (flag if need.data else "put it beside the syntax")


def _findings(audit: Audit) -> Iterator[tuple[str, str]]:
    """Findings that say the same share a line, and so do all the commands that are skipped and leave the data alone."""
    groups: dict[tuple[str, str], list[Finding]] = {}
    for finding in audit.findings:
        groups.setdefault((finding.verdict, finding.text), []).append(finding)
    harmless = []
    for (verdict, text), group in groups.items():
        if verdict == "skipped" and text.endswith("does not have it."):
            harmless.append(f"{group[0].command} ({_where(group, audit).removesuffix(': ')})")
        else:
            yield verdict, _where(group, audit) + text
    if harmless:
        yield "skipped", "not in npar: " + ", ".join(harmless)


def _where(group: Sequence[Finding | Need], audit: Audit) -> str:
    places = [
        str(each.line) if each.file == audit.file else f"{each.line} of {each.file}" for each in group if each.line
    ]
    if not places:
        return ""
    more = f" and {len(places) - _MAX_LINES_LISTED} more" if len(places) > _MAX_LINES_LISTED else ""
    return f"line{'s' * (len(places) > 1)} {', '.join(places[:_MAX_LINES_LISTED])}{more}: "


def _printable(text: str) -> str:
    """File names and syntax must not steer the terminal."""
    return "".join(character if character.isprintable() else "?" for character in text)
