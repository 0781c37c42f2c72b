"""usage: check_lilliefors.py FILE. Compares our Lilliefors p-value with SPSS's, in a JSON list of {"D", "n", "p"}."""

import json
import math
import sys
from pathlib import Path

from npar.stats.lilliefors import lilliefors_pvalue

TOLERANCE = 1e-6


def main(path: str) -> int:
    triples = json.loads(Path(path).read_text(encoding="utf-8"))
    failed = 0
    for triple in triples:
        p = lilliefors_pvalue(triple["D"], triple["n"])
        if not math.isclose(p, triple["p"], rel_tol=TOLERANCE, abs_tol=1e-300):
            failed += 1
            print(f"D = {triple['D']}, n = {triple['n']}: p is {p}, expected {triple['p']}")
    print(f"lilliefors: {len(triples) - failed} passed, {failed} failed")
    return 1 if failed or not triples else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
