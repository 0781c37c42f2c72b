"""A script prints what `npar run` prints for its job, whether or not the data were at hand for the conversion."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

GET = "GET FILE='study.sav'.\n"
TEST = "NPAR TESTS /M-W=a b BY g(1 2).\n"
# A | ends a command. Each job starts with GET and ends with LIST.
JOBS = {
    "one sample": "NPAR TESTS /CHISQUARE=g (1,3) /EXPECTED=2*1 3 /BINOMIAL(.3)=a (2) /BINOMIAL=g (1,2) /RUNS(MODE)=a"
    " /RUNS(2)=b /K-S(POISSON)=b /K-S(NORMAL,1,2)=a TO c /KS_SIM CIN(90) SAMPLES(100) NONORMAL /SAMPLE",
    "related": "NPAR TESTS /SIGN=a TO c /WILCOXON=a b WITH c id /MH=a b WITH b c (PAIRED) /FRIEDMAN=a b c"
    " /KENDALL=a b /COCHRAN=a b /MCNEMAR=a b /STATISTICS ALL /MISSING LISTWISE INCLUDE",
    "independent": "NPAR TESTS /M-W=a BY g(2,1) /M-W=b BY g(1,3) /K-S=a BY g(1,2) /W-W=a BY g(1,2) /K-W=a BY g(1,3)"
    " /MOSES(0)=a BY g(1,2) /MEDIAN(2)=a BY g(2,1) /J-T=a s BY g(1,3) /METHOD=EXACT TIMER(1)",
    "monte carlo": "SET SEED=7 | NPAR TESTS /K-W=a BY g(1,3) /METHOD=MC CIN(95) SAMPLES(300)",
    "extensions": "NPAR TESTS /SIGN(2)=a /WILCOXON(1)=b /CI-MEDIAN(90)=a /ROSENBAUM=a BY g(1,2) /TUKEY=a BY g(1,2)"
    " /SIEGEL-TUKEY=a BY g(1,2) /MOOD=a BY g(1,2) /SAVAGE=a BY g(1,2) /ANSARI-BRADLEY=a BY g(1,2) /PAGE=a b c"
    " /MATCH=a b c /HODGES-LEHMANN(80)=a BY g(1,2) /HODGES-LEHMANN=a WITH b /ALTERNATIVE=LESS",
    "nptests": "VARIABLE LEVEL a b c id (SCALE) g (NOMINAL) | NPTESTS /INDEPENDENT TEST(a TO c) GROUP(g)"
    " | NPTESTS /INDEPENDENT TEST(a) GROUP(g) KRUSKAL_WALLIS(COMPARE=STEPWISE) MEDIAN(TESTVALUE=2 COMPARE=NONE)"
    " JONCKHEERE_TERPSTRA(ORDER=DESCENDING) /CRITERIA ALPHA=.9 CILEVEL=80 /MISSING SCOPE=LISTWISE"
    " | NPTESTS /ONESAMPLE TEST(a g) WILCOXON(TESTVALUE=1) BINOMIAL(TESTVALUE=.4 JEFFREYS"
    " SUCCESSCATEGORICAL=LIST(1) SUCCESSCONTINUOUS=CUTPOINT(2)) RUNS(GROUPCONTINUOUS=CUTPOINT(SAMPLEMEAN))"
    " CHISQUARE(EXPECTED=CUSTOM(CATEGORIES=1 2 3 FREQUENCIES=1 2 3))"
    " KOLMOGOROV_SMIRNOV(NORMAL=CUSTOM(MEAN=0 SD=2) UNIFORM=SAMPLE NSAMPLES=100)"
    " /RELATED TEST(a b) SIGN WILCOXON HODGES_LEHMAN FRIEDMAN(COMPARE=PAIRWISE) KENDALL"
    " | SELECT IF g < 3 | NPTESTS /INDEPENDENT TEST(id) GROUP(g) MANN_WHITNEY KOLMOGOROV_SMIRNOV WALD_WOLFOWITZ"
    " MOSES(TRIMOUTLIERS=0) HODGES_LEHMAN | COMPUTE p = a > 1 | COMPUTE q = b > 1 | VARIABLE LEVEL p q (NOMINAL)"
    " | NPTESTS /RELATED TEST(p q) MCNEMAR(SUCCESS=LIST(0)) COCHRAN MARGINAL_HOMOGENEITY",
    "correlations": "NONPAR CORR a TO c /a WITH id /PRINT=BOTH ONETAIL NOSIG LOWER /MISSING=LISTWISE /CI CILEVEL(90)"
    " | NONPAR CORR a b /MATRIX OUT('m.sav') | TEMPORARY | SELECT IF id > 1 | NONPAR CORR a b c /MATRIX OUT(*)",
    "descriptives": "DESCRIPTIVES a (za) b TO c /STATISTICS=ALL /SORT=MEAN (D) | TEMPORARY | SELECT IF g > 1"
    " | DESCRIPTIVES a b /SAVE /MISSING=LISTWISE",
    "settings": f"WEIGHT BY w | SET TVARS=BOTH TNUMBERS=VALUES | {TEST} PRESERVE | SET TNUMBERS=BOTH FORMAT=F5.1"
    f" | WEIGHT OFF | FILTER BY b | {TEST} COMPUTE x = a | RESTORE | USE 2 THRU 6 | {TEST} USE ALL"
    f" | SORT CASES BY g (D) a | SPLIT FILE SEPARATE BY g | NPAR TESTS /RUNS(MEAN)=a | SPLIT FILE OFF",
    "dictionary": "VARIABLE LABELS a 'It''s \"A\"' b TO c 'More' | ADD VALUE LABELS g 3 'three' | FORMATS a (F6.3)"
    f" | TITLE 'Top' | ECHO 'Line' | {TEST} RENAME VARIABLES (a TO c = v1 TO v3) (id = class) | DELETE VARIABLES w",
    "deleted cases": f"FILTER BY b | SELECT IF id > 1 | USE 2 THRU 6 /PERMANENT | {TEST} USE ALL",
    "missing values act ahead": "COMPUTE x = a + 1 | COMPUTE y = x * 2 | MISSING VALUES a (3) x (10) c ()",
    "value labels act ahead": "STRING t (A5) | COMPUTE t = VALUELABEL(g) | VALUE LABELS g 3 'three'",
    "seed acts ahead": "COMPUTE x = UNIFORM(1) | SET SEED=5 | COMPUTE y = NORMAL(1) | SAMPLE 5 FROM 8",
    "temporary": f"TEMPORARY | SELECT IF a > 0 | COMPUTE n = $CASENUM | MISSING VALUES a (3) | LIST | {TEST}"
    " TEMPORARY | N OF CASES 2 | FREQUENCIES a | TEMPORARY | SELECT IF g = 1 | RANK a",
    "case numbers": "COMPUTE n = $CASENUM | SELECT IF $CASENUM <> 3 OR id > 4 | COMPUTE m = $CASENUM | N OF CASES 5",
    "lag": "COMPUTE d = a - LAG(a) | EXECUTE | COMPUTE run = SUM(LAG(run), b)"
    " | SELECT IF SYSMIS(LAG(g)) OR g <> LAG(g)",
    "carrying": "COMPUTE #n = #n + 1 | COMPUTE n = #n | COMPUTE total = total + id | LEAVE total | NUMERIC k | LEAVE k",
    "vectors": "VECTOR v = a TO c /n(3, F4.1) | LOOP #i = 1 TO 4 | COMPUTE n(#i) = v(#i) * #i + SYSMIS(v(g))"
    " | VARIABLE LABELS n1 'First' | END LOOP | STRING #s1 TO #s2 (A2) | COMPUTE #s1 = s | COMPUTE s = #s1",
    "strings": "STRING t (A4) | COMPUTE t = CONCAT(RTRIM(s), '!!') | COMPUTE SUBSTR(t, 2, 1) = 'é'"
    " | RECODE s (CONVERT) ('ab' = -1) INTO k | RECODE s ('ab', '' = 'z') (MISSING = 'm')"
    " | IF (t > s) j = LENGTH(NTRIM(t))",
    "dates and fuzz": "SET FUZZBITS=0 | COMPUTE d = DATE.DMY(id, g, 2020) | FORMATS d (ADATE10)"
    " | COMPUTE k = DATEDIFF(d, DATE.MOYR(1, 2020), 'weeks') + RND(a / 2) + CDF.NORMAL(b, 0, 2)",
    "repeat": "DO REPEAT v = a TO c /w = x1 TO x3 | COMPUTE w = v * 2 | DO IF w > 4 | RECODE v (ELSE = 0) | END IF"
    " | END REPEAT | DO REPEAT k = 1 TO 2 /y = y1 TO y2 | COMPUTE y = k | END REPEAT",
    "macro": "DEFINE !test (!POS !TOKENS(1))\nNPAR TESTS /M-W=!1 BY g(1 2)\n!ENDDEFINE | !test a | !test b",
    "rank": "RANK a (D) b BY g /NTILES(2) /RANK INTO ra /NORMAL /TIES=LOW /FRACTION=VW"
    " | AUTORECODE s g /INTO ns ng /DESCENDING /PRINT /BLANK=MISSING | ALTER TYPE a (A4) s (A = AMIN)",
    "aggregate": "AGGREGATE /BREAK=g /m 'Mean' = MEAN(a) /n = N | LIST | DATASET DECLARE sums"
    " | AGGREGATE OUTFILE=sums /BREAK=g (D) /x y = SUM.(b c) /p = PIN(a, 1, 3) | DATASET NAME main"
    " | DATASET ACTIVATE sums | LIST | DATASET ACTIVATE main | TEMPORARY | SELECT IF id > 2"
    " | AGGREGATE OUTFILE=* /BREAK=g /top = MAX(a)",
    "reshape": "VARSTOCASES /MAKE v 'Value' FROM a TO c /INDEX=t 'Time' (3) /KEEP=id g /NULL=KEEP /COUNT=n | LIST"
    " | CASESTOVARS /ID=id /INDEX=t /SEPARATOR='_' /RENAME v=u /COUNT=k 'Count' /DROP=n",
    "files": "FILTER BY b | SAVE OUTFILE='part.sav' /UNSELECTED=DELETE /KEEP=id TO a /RENAME=(a = z) /ZCOMPRESSED"
    " | SAVE OUTFILE='study.sav' /DROP=w | MATCH FILES /FILE=* /RENAME=(b = bb) /TABLE='part.sav' /IN=has /BY id"
    " /DROP=c | LIST | ADD FILES /FILE='part.sav' /FILE='study.sav' /IN=second /BY id /FIRST=f /KEEP=id z | LIST"
    " | NEW FILE | FILE HANDLE here /NAME='.' | GET FILE='here/study.sav' /KEEP=s ALL /DROP=a TO b",
    "datasets": "DATASET NAME one | DATASET COPY two | COMPUTE a = 1 | DATASET ACTIVATE two | COMPUTE b = 2 | LIST"
    " | DATASET ACTIVATE one | DATASET CLOSE two | COMPUTE c = 3 | GET FILE='study.sav' | DATASET ACTIVATE one",
    "lists take in what their command has made": "DELETE VARIABLES s | RECODE a (3 = 1) INTO x / ALL (1 = 7)"
    " | COUNT n = a (7) / m = ALL (0) | VECTOR e(2) / f = ALL | COMPUTE f(11) = 5"
    " | RECODE a (7 = 1) INTO y1 / b (2 = 1) INTO z / b (2 = 1) INTO y3 / a b c (0 = 8) INTO y1 TO y3",
    "a temporary selection does not renumber": "TEMPORARY | NUMERIC x | LEAVE x | COMPUTE x = x + $CASENUM"
    " | SELECT IF a > 0 | COMPUTE x = x + 1 | N OF CASES 4",
    "the last label counts": "VARIABLE LABELS a 'x' A 'y' a 'z' | DESCRIPTIVES a",
    "the active data twice": "WEIGHT BY w | ADD FILES /FILE=* /FILE=* /IN=again | DESCRIPTIVES a",
    "conditions that cannot be missing": "DO IF s = 'ab ' OR MISSING(c) | COMPUTE k = 1 | ELSE IF NOT s > 'b'"
    " AND NOT SYSMIS(a) | COMPUTE k = 2 | ELSE IF s = '' AND b > 1 | COMPUTE k = 3 | ELSE | COMPUTE k = 4 | END IF",
    "exact wins over monte carlo": "NPAR TESTS /K-W=a BY g(1,3) /METHOD=MC SAMPLES(50) /METHOD=EXACT",
    "input program": "INPUT PROGRAM | LOOP #i = 1 TO 3 | LOOP j = 1 TO 2 | COMPUTE x = RV.NORMAL(#i, 1) + UNIFORM(1)"
    " | COMPUTE t = t + 1 | LEAVE t | COMPUTE l = LAG(x) | END CASE | END LOOP | END LOOP | END FILE"
    " | END INPUT PROGRAM | COMPUTE y = t * 2 + #i | MISSING VALUES t (2)",
}


def syntax_of(commands):
    return commands.replace(" | ", ".\n") + ".\nLIST.\n"


@pytest.mark.parametrize("blind", [False, True], ids=["with data", "without data"])
@pytest.mark.parametrize("name", JOBS)
def test_job(bench, name, blind):
    bench.same(GET + syntax_of(JOBS[name]), blind=blind)


def test_scripts_pass_the_linter(bench):
    for commands in JOBS.values():
        bench.convert(GET + syntax_of(commands))
    bench.lint()


def test_inline_data_become_literals(bench):
    fixed = "DATA LIST FIXED /d 1-10 (ADATE) x 11-13 (1).\nBEGIN DATA\n01/02/2020123\nEND DATA.\nLIST.\n"
    empty = "DATA LIST FREE /s (A2).\nBEGIN DATA\nEND DATA.\n"
    bench.same(bench.study + "DATASET NAME x.\nLIST.\n" + fixed + empty)
    assert '(2, 1, None, 2, 1, 2, "abc"),' in bench.text


def test_text_and_excel_files(bench):
    workbook = pytest.importorskip("openpyxl").Workbook()
    for row in (["title"], ["x", "y"], [1, "a"], [2, "b"]):
        workbook.active.append(row)
    workbook.save("book.xlsx")
    Path("d.txt").write_text("x;y\n1,5;'a;b'\n2;c\n")
    bench.same(
        syntax_of(
            "SET DECIMAL=COMMA | GET DATA /TYPE=TXT /FILE='d.txt' /DELIMITERS=';' /QUALIFIER=\"'\" /FIRSTCASE=2"
            " /VARIABLES=x F4.1 y AUTO | LIST | DATA LIST FILE='d.txt' SKIP=1 RECORDS=2 /x 1 /s 1-3 (A) | LIST"
            " | GET DATA /TYPE=XLSX /FILE='book.xlsx' /CELLRANGE=RANGE 'A2:B4' /READNAMES=ON"
        )
    )


@pytest.mark.parametrize(
    ("commands", "options"),
    [
        ("WEIGHT OFF | FREQUENCIES a | COMPUTE x = SUM(a TO c)", ["--data", "study.sav"]),
        ("DATASET ACTIVATE DataSet1 | SELECT IF a > 1", ["--data", "study.sav", "--spss-version", "28"]),
        ("GET FILE='C:\\far\\away.sav' | COMPUTE x = UNIFORM(1)", ["--data", "study.sav", "--seed", "3"]),
        ("DATASET ACTIVATE b | COMPUTE a = 0 | DATASET ACTIVATE a", ["--data", "a=study.sav", "--data", "b=study.sav"]),
        ("GET FILE='C:\\far\\STUDY.sav'", []),
    ],
)
def test_supplied_and_misplaced_data(bench, commands, options):
    bench.same(syntax_of(commands), *options)


def test_inserted_files_and_their_folders(bench):
    Path("parts").mkdir()
    Path("parts/more.sps").write_text("* Inserted.\nSAVE OUTFILE='here.sav' /KEEP=a.\nGET FILE='here.sav'.\n")
    bench.same(GET + syntax_of("INSERT FILE='parts/more.sps' CD=YES"))
    assert "# Inserted." in bench.text
