"""Seeded programs of transformations. The expected values are those of `npar run`, compared bit for bit."""

import random
import runpy
from pathlib import Path

import pandas as pd
import pytest

import npar

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


class Program:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.numbers = ["a", "b", "c", "g"]
        self.has_history, self.has_draws = self.random.random() < 0.5, self.random.random() < 0.4

    def pick(self, *choices):
        choice = self.random.choice(choices)
        return choice() if callable(choice) else choice

    def name(self):
        return self.pick(*self.numbers)

    def target(self):
        name = self.pick("a", "b", "x", "y", "z", "#t" if self.has_history else "x")
        self.numbers += [name]
        return name

    def number(self, depth=2):
        if not depth or self.random.random() < 0.2:
            history = [lambda: f"LAG({self.name()})", "$CASENUM", "LAG(a, 2)"] * self.has_history
            draws = ["UNIFORM(3)", "UNIFORM(a)", "NORMAL(2)", "RV.NORMAL(a, 1)", "RV.BERNOULLI(.5)"] * self.has_draws
            return self.pick(*[self.name] * 14, "0", "1", "2", "2.5", "(-3)", "$SYSMIS", *history, *draws)

        def part():
            return self.number(depth - 1)

        return self.pick(
            *[lambda: f"({part()} {self.pick('+', '-', '*', '/')} {part()} {self.pick('+', '-', '*')} {part()})"] * 4,
            lambda: f"({part()} ** {self.pick('2', '0', '.5')})",
            lambda: f"(-{part()})",
            lambda: f"{self.pick('ABS', 'RND', 'TRUNC', 'SQRT', 'LN', 'MISSING', 'SYSMIS')}({part()})",
            lambda: f"{self.pick('MEAN', 'SUM.2', 'MAX', 'MOD', 'NMISS', 'NVALID', 'ANY', 'SD')}({part()}, {part()})",
            lambda: f"{self.pick('MEAN.2', 'MEDIAN', 'NMISS', 'NVALID')}(a TO c)",
            lambda: self.pick("VALUE(c)", "CHAR.LENGTH(s)", "NMISS(s, a)", "NUMBER(s, F2.0)", "CHAR.INDEX(s, 'b')"),
            lambda: f"({self.condition(depth - 1)})",
        )

    def condition(self, depth=2):
        plain = [
            *[lambda: f"{self.number(1)} {self.pick('=', '<>', '<', '<=', '>', '>=')} {self.number(0)}"] * 4,
            lambda: f"s {self.pick('=', '<>', '<', '>=')} " + self.pick("'ab '", "''", "LOWER(s)"),
            lambda: self.pick("MISSING(s)", "SYSMIS(c)", "MISSING(c)", "RANGE(a, 1, 3)", "b"),
        ]
        joined = [
            lambda: f"NOT ({self.condition(depth - 1)})",
            *[lambda: f"({self.condition(depth - 1)}) {self.pick('AND', 'OR')} ({self.condition(depth - 1)})"] * 2,
        ]
        return self.pick(*plain, *(joined if depth else ()))

    def assignment(self):
        value = self.number()
        return f"{self.target()} = {value}."

    def commands(self, count, depth=0, *, in_loop=False):
        def body(is_loop=in_loop):
            return self.commands(self.random.randint(1, 2), depth + 1, in_loop=is_loop)

        def branches():
            text = f"DO IF {self.condition()}.\n{body()}\n"
            text += "".join(f"ELSE IF {self.condition()}.\n{body()}\n" for _ in range(self.pick(0, 0, 1, 2)))
            return text + self.pick("", lambda: f"ELSE.\n{body()}\n") + "END IF."

        def loop():
            start = self.pick(f"#i{depth} = 1 TO 3", f"k{depth} = b TO 0 BY -2", lambda: f"IF {self.condition(0)}")
            return f"LOOP {start}.\n{body(True)}\nEND LOOP" + self.pick(".", lambda: f" IF {self.condition(0)}.")

        rules = "(1, 2 = 5) (MISSING = 0) (3 THRU HI = COPY)", "(LO THRU 1 = SYSMIS) (ELSE = 7)", "(SYSMIS = 9)"
        simple = [
            *[lambda: f"COMPUTE {self.assignment()}"] * 5,
            *[lambda: f"IF ({self.condition()}) {self.assignment()}"] * 3,
            lambda: f"RECODE {self.name()} {self.pick(*rules)}" + self.pick(".", lambda: f" INTO {self.target()}."),
            lambda: f"COUNT {self.target()} = a TO c (1 THRU 3, MISSING) s ('ab').",
            lambda: f"SELECT IF ({self.condition(0)}) OR id > 2.",
            lambda: f"MISSING VALUES {self.pick('a', 'b', 'c')} ({self.pick('', '2', '3 THRU HI')}).",
            lambda: f"COMPUTE s = {self.pick('UPCASE(s)', 'CONCAT(s, s)', 'STRING(a, F3.0)', 'VALUELABEL(g)')}.",
            *["BREAK."] * in_loop,
            *["SAMPLE .9.", "SAMPLE 6 FROM 7."] * self.has_draws,
        ]
        blocks = [branches, branches, branches, loop] * (depth < 2) + [self.execute] * (depth == 0)
        return "\n".join(self.pick(*simple, *blocks) for _ in range(count))

    def execute(self):
        self.numbers = [name for name in self.numbers if not name.startswith("#")]
        return "EXECUTE."

    def text(self):
        return f"GET FILE='study.sav'.\nSET MXLOOPS=3.\n{self.commands(6)}\nEXECUTE.\n"


def compare(bench, seed):
    syntax, session = Program(seed).text(), npar.Session()
    session.run(syntax, strict=True)
    hidden = Path("study.sav").rename("hidden" if seed % 2 else "study.sav")
    conversion = bench.convert(syntax)
    hidden.rename("study.sav")
    assert conversion.status == 0, f"{syntax}\n{conversion.err}"
    found = runpy.run_path(str(bench.script))["data"].to_frame(include_user_missing=True)
    pd.testing.assert_frame_equal(found, session.to_frame(), check_exact=True, obj=f"{syntax}\n{bench.text}")


def test_the_script_computes_the_same_values_with_or_without_the_data_at_hand(bench):
    for seed in range(50):
        compare(bench, seed)
    bench.lint()
