"""Open every SPSS data file in these folders, and compare its values with pyreadstat's reading of them."""

import sys
from pathlib import Path

import pyreadstat

from npar.data.reading import read_data


def agrees(path: Path) -> bool:
    dataset = read_data(path, tell=lambda *_: None)
    options = {"disable_datetime_conversion": True, "output_format": "dict"}
    is_portable = path.suffix == ".por"
    theirs, _ = (
        pyreadstat.read_por(path, **options) if is_portable else pyreadstat.read_sav(path, user_missing=True, **options)
    )
    ours = {
        name: [None if value != value else value for value in dataset.column(name).tolist()] for name in dataset.names
    }
    return list(ours.values()) == [
        [None if value != value else value for value in column] for column in theirs.values()
    ]


def main() -> int:
    found = sorted(path for folder in sys.argv[1:] for path in Path(folder).rglob("*"))
    files = [path for path in found if path.suffix in {".sav", ".zsav", ".por"}]
    differing = [path for path in files if not agrees(path)]
    for path in differing:
        print(f"{path}: the values differ")
    print(f"files: {len(files) - len(differing)} passed, {len(differing)} failed")
    return 1 if differing or not files else 0


if __name__ == "__main__":
    sys.exit(main())
