"""The names of SPSS's commands, and what each can do to the data."""

import difflib
from collections.abc import Sequence
from enum import Enum
from functools import cache
from itertools import takewhile

from npar.syntax.tokens import NAME, Token, abbreviates


class Effect(Enum):
    """What is at stake when a command is skipped or fails."""

    NOTHING = "changes no value and reads no case"
    OUTPUT = "reads the cases and prints or writes something"
    ADDS = "may add variables"
    CHANGES = "may change values or cases"
    REPLACES = "opens other data"


# Within a group, and from group to group, an earlier name wins an abbreviation that fits two.
_NAMES = {
    Effect.CHANGES: """
        COMPUTE, RECODE, IF, COUNT, SELECT IF, SAMPLE, N OF CASES, DO IF, ELSE IF, ELSE, END IF, LOOP, END LOOP, BREAK,
        DO REPEAT, END REPEAT, VECTOR, LEAVE, NUMERIC, STRING, TEMPORARY, WEIGHT, FILTER, USE, SPLIT FILE, SORT CASES,
        MISSING VALUES, VARIABLE LEVEL, RENAME VARIABLES, DELETE VARIABLES, ALTER TYPE, AGGREGATE, MATCH FILES,
        ADD FILES, CASESTOVARS, VARSTOCASES, END CASE, END FILE, END INPUT PROGRAM, INSERT, INCLUDE, UPDATE, FLIP,
        STAR JOIN, RMV, CREATE, SHIFT VALUES, DATE, APPLY DICTIONARY, SORT VARIABLES, MODIFY VARS, REFORMAT, REREAD,
        REPEATING DATA, RECORD TYPE, END FILE TYPE, POINT, KEYED DATA LIST, MCONVERT, BEGIN PROGRAM, SCRIPT, MATRIX,
        SPSSINC TRANS, SPSSINC RECODEEX, SPSSINC PROGRAM, SPSSINC PROCESS FILES, SPSSINC ANON, SPSSINC RAKE,
        STATS IF, STATS OPEN PROJECT""",
    Effect.REPLACES: """
        GET, GET DATA, DATA LIST, IMPORT, NEW FILE, INPUT PROGRAM, DATASET ACTIVATE, GET SAS, GET STATA, GET TRANSLATE,
        GET CAPTURE, GET COGNOS, GET TM1, MATRIX DATA, FILE TYPE, SIMRUN, SPSSINC GETURI DATA, STATS GET R,
        STATS GET TRIPLES""",
    Effect.OUTPUT: """
        NPAR TESTS, NONPAR CORR, NPTESTS, DESCRIPTIVES, EXECUTE, LIST, SAVE, BEGIN DATA, DATASET COPY, FREQUENCIES,
        CROSSTABS, CORRELATIONS, REGRESSION, T-TEST, MEANS, EXAMINE, ONEWAY, GRAPH, GGRAPH, RELIABILITY, FACTOR,
        2SLS, ACF, ALSCAL, ANACOR, ANOVA, AREG, ARIMA, BAYES, BREAKDOWN, CASEPLOT, CATPCA, CATREG, CCF, CLUSTER,
        CODEBOOK, COMPARE DATASETS, CONDESCRIPTIVE, CONJOINT, CORRESPONDENCE, COXREG, CSCOXREG, CSDESCRIPTIVES, CSGLM,
        CSLOGISTIC, CSORDINAL, CSPLAN, CSTABULATE, CTABLES, CURVEFIT, DETECTANOMALY, DISCRIMINANT, EXPORT, FIT, GENLIN,
        GENLINMIXED, GENLOG, GLM, HILOGLINEAR, HOMALS, IGRAPH, KM, KNN, LINEAR, LOGISTIC REGRESSION, LOGLINEAR, MANOVA,
        MAPS, META, MIXED, MLP, MULT RESPONSE, MULTIPLE CORRESPONDENCE, MULTIPLE IMPUTATION, MVA, NAIVEBAYES, NLR,
        CNLR, NOMREG, OLAP CUBES, OPTIMAL BINNING, ORTHOPLAN, OVERALS, PACF, PARTIAL CORR, PEARSON CORR, PLANCARDS,
        PLOT, PLS, PLUM, PPLOT, PREFSCAL, PRINCALS, PROBIT, PROPORTIONS, PROXIMITIES, PROXSCAL, QUANTILE REGRESSION,
        QUICK CLUSTER, RATIO STATISTICS, RBF, REPORT, ROC, ROC ANALYSIS, SAVE TRANSLATE, SAVE DATA COLLECTION,
        SAVE CODEPAGE, SAVE TM1, SCATTERGRAM, SELECTPRED, SPCHART, SPECTRA, SUMMARIZE, SURVIVAL, TABLES, TCM, TREE,
        TSAPPLY, TSMODEL, TSPLOT, TWOSTEP CLUSTER, UNIANOVA, VALIDATEDATA, VARCOMP, WLS, XGRAPH""",
    Effect.ADDS: """
        RANK, AUTORECODE, SPSSINC, STATS, FUZZY, PROPOR, ADP, CSSELECT, EXSMOOTH, SEASON, PSMATCHING3, X11ARIMA""",
    Effect.NOTHING: """
        VARIABLE LABELS, VALUE LABELS, ADD VALUE LABELS, FORMATS, PRINT FORMATS, WRITE FORMATS, SET, PRESERVE, RESTORE,
        TITLE, SUBTITLE, ECHO, CD, FILE HANDLE, CLOSE FILE HANDLE, DATASET NAME, DATASET CLOSE, DATASET DECLARE, DEFINE,
        FINISH, COMMENT, ADD DOCUMENT, BEGIN EXPR, BEGIN GPL, BOOTSTRAP, CACHE, CLEAR TIME PROGRAM,
        CONSTRAINED FUNCTIONS, DATAFILE ATTRIBUTE, DATASET DISPLAY, DERIVATIVES, DISPLAY, DOCUMENT, DROP DOCUMENTS,
        END DATA, END GPL, END MATRIX, END PROGRAM, ERASE, EXTENSION, FILE LABEL, HELP, HOST, INFO, MODEL CLOSE,
        MODEL HANDLE, MODEL LIST, MODEL NAME, MODEL PROGRAM, MRSETS, NUMBERED, OMS, OMSEND, OMSINFO, OMSLOG,
        OUTPUT ACTIVATE, OUTPUT CLOSE, OUTPUT DISPLAY, OUTPUT EXPORT, OUTPUT MODIFY, OUTPUT NAME, OUTPUT NEW,
        OUTPUT OPEN, OUTPUT SAVE, PERMISSIONS, POWER, PREDICT, PRINT, PRINT EJECT, PRINT SPACE, PROCEDURE OUTPUT,
        READ MODEL, SAVE MODEL, SHOW, SIMPLAN, SYSFILE INFO, TDISPLAY, TIME PROGRAM, TSET, TSHOW, UNNUMBERED,
        VARIABLE ALIGNMENT, VARIABLE ATTRIBUTE, VARIABLE ROLE, VARIABLE WIDTH, VERIFY, WRITE, XSAVE, _SLINE""",
}
EFFECTS = {name.strip(): effect for effect, names in _NAMES.items() for name in names.split(",")}
EFFECTS["CLEAR TRANSFORMATIONS"] = Effect.CHANGES

# SPSS lets the later words of these names go. SORT needs its BY, so that prose is not taken for it.
_SHORT_FORMS = {
    "NPAR": "NPAR TESTS",
    "NONPAR": "NONPAR CORR",
    "N": "N OF CASES",
    "SORT BY": "SORT CASES",
    "RENAME VARS": "RENAME VARIABLES",
    "DELETE VARS": "DELETE VARIABLES",
    "LOGISTIC": "LOGISTIC REGRESSION",
    "PARTIAL": "PARTIAL CORR",
    "TTEST": "T-TEST",
    "TEMP": "TEMPORARY",
}
_SPELLINGS = [
    (tuple(spelling.replace("-", " - ").replace("2S", "2 S").split()), name)
    for spelling, name in [*((name, name) for name in EFFECTS), *_SHORT_FORMS.items()]
]
_LONGEST_NAME = max(len(words) for words, _ in _SPELLINGS)


def identify(tokens: Sequence[Token]) -> tuple[str, int]:
    """The command that these tokens begin, and how many of them its name takes; ("", 0) for none."""
    words = [token.word.rstrip(".") for token in tokens[:_LONGEST_NAME]]
    best, best_rank = "", (0, False)
    for spelling, name in _candidates(words[0]):
        if len(spelling) <= len(words) and all(map(abbreviates, words[1:], spelling[1:])):
            rank = len(spelling), words[0] == spelling[0]
            if rank > best_rank and not _is_assignment_to_last_word(tokens, len(spelling), name):
                best, best_rank = name, rank
    return best, best_rank[0]


def _is_assignment_to_last_word(tokens: Sequence[Token], length: int, name: str) -> bool:
    """In PRINT FORM=... or N = 30, the word before the equals sign is no part of a command's name."""
    return name in {"N OF CASES", "PRINT FORMATS"} and len(tokens) > length and tokens[length].text == "="


@cache
def _candidates(first_word: str) -> list[tuple[tuple[str, ...], str]]:
    found = [(spelling, name) for spelling, name in _SPELLINGS if abbreviates(first_word, spelling[0])]
    # SELECT without its IF is a slip, and no short form of SELECTPRED.
    return [each for each in found if each[1] != "SELECTPRED" or not abbreviates(first_word, "SELECT")]


def nearest_name(tokens: Sequence[Token]) -> str | None:
    """The command that a misspelling was probably meant to be."""
    words = [token.word for token in takewhile(lambda token: token.type == NAME, tokens[:2])]
    if words and abbreviates(words[0], "SELECT"):
        return "SELECT IF"
    for length in (2, 1):
        if close := difflib.get_close_matches(" ".join(words[:length]), EFFECTS, n=1, cutoff=0.8):
            return close[0]
    return None
