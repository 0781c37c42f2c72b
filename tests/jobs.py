"""Runs syntax for a test and picks out what it gave."""

import npar

INTERNAL_FAULT = "fault in npar itself"


def inline(names, *rows):
    """Syntax that reads these rows. None is system-missing."""
    lines = (" ".join("." if value is None else repr(value) for value in row) for row in rows)
    return f"DATA LIST LIST /{names}.\nBEGIN DATA\n" + "\n".join(lines) + "\nEND DATA.\n"


def run(syntax, data=None, **options):
    """Errors are allowed, but no fault of our own."""
    output = npar.run(syntax, data, **options)
    assert not [message for message in output.messages if INTERNAL_FAULT in message.text]
    return output


def run_ok(syntax, data=None, **options):
    return npar.run(syntax, data, strict=True, **options)


def data_after(syntax, data=None):
    """The active dataset as {name: values}, with None for system-missing."""
    session = npar.Session(data)
    session.run(syntax, strict=True)
    dataset = session._interpreter.workspace.trusted_dataset()
    return {name: [None if v != v else v for v in dataset.column(name).tolist()] for name in dataset.names}


def texts(output, severity):
    return [message.text for message in output.messages if message.severity == severity]


def cell(table, row, column=None):
    """The one cell whose labels end with these (a label, or a tuple of them from outer to inner)."""

    def fits(labels, wanted):
        wanted = (wanted,) if isinstance(wanted, str) else wanted
        return wanted is None or labels[len(labels) - len(wanted) :] == wanted

    (found,) = [each for each in table.cells if fits(each.row, row) and fits(each.column, column)]
    return found
