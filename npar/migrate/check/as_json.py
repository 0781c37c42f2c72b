"""An audit as JSON. Keys may be added; none is removed or changes meaning."""

import json
from collections import Counter
from collections.abc import Sequence

from npar.migrate.check.findings import Audit, obstacles, total_commands
from npar.runtime.interpreter import OUTCOMES, Outcome


def render(audits: Sequence[Audit]) -> str:
    summary = {
        "commands": _counts(total_commands(audits)),
        "obstacles": [{"name": name, "files": files} for name, files in obstacles(audits)],
    }
    ok = all(audit.ok for audit in audits)
    return json.dumps({"format": 1, "ok": ok, "files": list(map(_file, audits)), "summary": summary}, indent=1) + "\n"


def _file(audit: Audit) -> dict[str, object]:
    return {
        "file": audit.file,
        "ok": audit.ok,
        "commands": _counts(audit.commands),
        "findings": [_pick(each, "verdict", "command", "file", "line", "text") for each in audit.findings],
        "needs": [_pick(each, "kind", "name", "file", "line", "found", "data") for each in audit.needs],
    }


def _pick(record: object, *keys: str) -> dict[str, object]:
    return {key: getattr(record, key) for key in keys}


def _counts(commands: Counter[Outcome]) -> dict[Outcome, int]:
    return {outcome: commands[outcome] for outcome in OUTCOMES}
