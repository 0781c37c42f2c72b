"""Seeded damage to valid syntax. Whatever the splitter, the macro expander and the parsers get, they only complain."""

import random
import re

import pytest

from jobs import inline, run

DATA = inline("a b c g w", (1, 5, 0, 1, 2), (2, 3, 1, 1, 1), (2, None, 1, 2, 3), (7, 4, 0, 2, 1), (5, 9, 1, 3, 1))
COMMANDS = [
    "NPAR TESTS /CHISQUARE=a (1,3) /EXPECTED=2*1 3 /BINOMIAL(.3)=c (0,1) /RUNS(MEDIAN)=a /K-S(NORMAL 1,2)=b.",
    "NPAR TESTS /M-W=a b BY g(1,2) /MOSES(1)=a BY g(1 2) /J-T=a BY g(1,3) /METHOD=EXACT TIMER(1) /STATISTICS=ALL.",
    "NPAR TESTS /WILCOXON=a WITH b (PAIRED) /FRIEDMAN=a TO c /MISSING=LISTWISE /METHOD=MC SAMPLES(50).",
    "NPAR TESTS /SIGN(2)=a /CI-MEDIAN(90)=b /MOOD=a BY g(1,2) /PAGE=a b c /ALTERNATIVE=LESS.",
    "NPTESTS /INDEPENDENT TEST (a) GROUP (g) KRUSKAL_WALLIS(COMPARE=PAIRWISE) /CRITERIA ALPHA=0.05.",
    "NONPAR CORR /VARIABLES=a b WITH c /PRINT=BOTH NOSIG.",
    "DESCRIPTIVES a (za) b /SAVE /STATISTICS=MEAN.",
    "DEFINE !m (x=!TOKENS(1) /y=!DEFAULT(b) !CMDEND)\n!DO !i !IN (!y)\n!IF (!i !NE a) !THEN\n"
    "COMPUTE !CONCAT(!i,'2')=!x.\n!ELSE !LET !z=!SUBSTR(!i,1,2) !IFEND\n!DOEND\n!ENDDEFINE.\n!m x=1 y=a b.",
    "DO REPEAT v=a b /n=1 TO 2.\nIF (v > n) v=MEAN.2(a, b, LAG(c)) ** -1.\nEND REPEAT.",
    "VECTOR q(3).\nLOOP #i=1 TO 3.\nCOMPUTE q(#i)=#i * a.\nEND LOOP IF a > 2.",
    "DO IF MISSING(b).\nRECODE a (LO THRU 1=0) (ELSE=COPY) INTO d.\nELSE.\nCOUNT d=a b (1, 3 THRU HI).\nEND IF.",
    "STRING s (A4).\nCOMPUTE s=CONCAT('a' + 'b', STRING(a, F1)).\nAUTORECODE s /INTO t.",
    "* a comment.\nTEMPORARY.\nSELECT IF ANY(g, 1, 2) /* why */.\nLIST a b.",
    "VALUE LABELS g 1 'one' 2 \"two\".\nMISSING VALUES a (7, LO THRU 0).\nFORMATS b (F4.1).\nSET TVARS=BOTH.",
    "SORT CASES BY g (D).\nSPLIT FILE SEPARATE BY g.\nWEIGHT BY w.\nFILTER BY c.",
    "RANK a (D) BY g /NTILES(2) INTO r.\nAGGREGATE OUTFILE=* /BREAK=g /m=MEAN(a).",
    "DATASET NAME one.\nDATASET COPY two.\nADD FILES FILE=* /FILE=two /IN=z.\nVARSTOCASES /MAKE v FROM a b /INDEX=i.",
    "DATA LIST FIXED /x 1-2 (1) s 3-5 (A).\nBEGIN DATA\n12abc\nEND DATA.",
    "BEGIN PROGRAM.\nprint('no')\nEND PROGRAM.\nGET FILE='C:\\none.sav' /RENAME=(a=b).",
]
PIECES = sorted({piece for command in COMMANDS for piece in re.findall(r"[!\w.]+|\W", command)})
ODDITIES = ["\n\n", "'", "/*", "1e308", "-1", "0", "99999999999", "é", "\t", "\u2028", "((((", "ALL", "TO"]


def damaged(generator):
    pieces = re.findall(r"[!\w.]+|\W", "\n".join(generator.sample(COMMANDS, 3)))
    for _ in range(generator.randint(1, 4)):
        at = generator.randrange(len(pieces))
        replacement = generator.choice([[], [generator.choice(PIECES)], [generator.choice(ODDITIES)], [pieces[at]] * 2])
        pieces[at : at + generator.randint(0, 2)] = replacement
    return "".join(pieces)


@pytest.mark.parametrize("command", COMMANDS[:-1])
def test_the_undamaged_commands_run(command):
    assert run(DATA + command + "\nEXECUTE.").ok


@pytest.mark.parametrize("seed", range(8))
def test_damaged_syntax_gives_messages_and_never_a_fault(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    generator = random.Random(seed)
    for _ in range(100):
        syntax = DATA + damaged(generator) + "\nEXECUTE."
        output = run(syntax, batch=generator.random() < 0.2)
        assert all(message.line > 0 and message.render() for message in output.messages), syntax
