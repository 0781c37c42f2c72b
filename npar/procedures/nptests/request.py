"""What NPTESTS is asked to do, in plain values that need no syntax."""

from dataclasses import dataclass, field

from npar.syntax.commands.nptests import Choice, Design, Nptests, Options
from npar.syntax.names import Dictionary, existing_names


@dataclass(frozen=True, slots=True)
class Analysis:
    design: Design
    fields: tuple[str, ...]
    group: str | None = None
    choices: tuple[Choice, ...] = ()  # none for the automatic choice


@dataclass(frozen=True, slots=True)
class Request:
    analyses: tuple[Analysis, ...]
    options: Options = field(default_factory=Options)

    @property
    def variables(self) -> list[str]:
        """Every field that is named, once."""
        return list(dict.fromkeys(name for each in self.analyses for name in (*each.fields, each.group) if name))


def resolve(command: Nptests, dictionary: Dictionary) -> Request:
    analyses = []
    for part in command.subcommands:
        group = dictionary.variable(part.group.text, part.group.place).name if part.group else None
        analyses.append(Analysis(part.design, tuple(existing_names(part.fields, dictionary)), group, part.choices))
    return Request(tuple(analyses), command.options)
