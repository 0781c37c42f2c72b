* An invented study. clinic.py is its script as the first release wrote it, and must never be changed.
DATA LIST LIST /id ward before after (F3.0) sex (A1).
BEGIN DATA
1 1 7 4 f
2 1 6 6 m
3 1 8 3 f
4 2 5 4 m
5 2 99 2 f
6 2 7 5 m
7 3 9 8 f
8 3 6 7 m
9 3 8 . f
END DATA.
DATASET NAME clinic.
MISSING VALUES before (99).
VALUE LABELS ward 1 'North' 2 'South' 3 'East'.
VARIABLE LEVEL before after (SCALE) ward (NOMINAL).
SET TNUMBERS=BOTH SEED=11.

* Derived variables.
COMPUTE relief = before - after.
COMPUTE share = RND(relief / before, .1).
VARIABLE LABELS relief 'Pain relief'.
RECODE relief (MISSING = SYSMIS) (LO THRU 0 = 0) (ELSE = 1) INTO better.
COUNT high = before after (7 THRU HI).
DO IF sex = 'f'.
COMPUTE score = MEAN.2(before, after).
ELSE IF ward > 1.
COMPUTE score = LAG(before).
ELSE.
COMPUTE score = UNIFORM(10).
END IF.
EXECUTE.
VECTOR pain = before TO after.
LOOP #i = 1 TO 2.
IF (pain(#i) > 8) pain(#i) = 8.
END LOOP.
COMPUTE #n = #n + 1.
COMPUTE n = #n.
RANK score /PRINT=NO.
LIST.

* The tests.
NPAR TESTS /WILCOXON=before WITH after /K-W=relief BY ward(1,3) /STATISTICS DESCRIPTIVES /MISSING LISTWISE.
TEMPORARY.
SELECT IF ward < 3.
NPAR TESTS /M-W=relief BY ward(1,2) /METHOD=EXACT.
NPTESTS /INDEPENDENT TEST(after) GROUP(ward) KRUSKAL_WALLIS(COMPARE=PAIRWISE).
NONPAR CORR before after /PRINT=BOTH.
DESCRIPTIVES relief /SAVE.

* By ward.
DATASET DECLARE wards.
AGGREGATE OUTFILE=wards /BREAK=ward /typical = MEDIAN(relief).
MATCH FILES /FILE=* /TABLE=wards /BY ward.
VARSTOCASES /MAKE pain FROM before after /INDEX=time /KEEP=id ward typical.
SORT CASES BY time.
SPLIT FILE BY time.
WEIGHT BY ward.
NPAR TESTS /BINOMIAL(.5)=pain (6).
