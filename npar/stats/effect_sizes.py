"""How large an effect is, apart from the number of cases."""

import math
from typing import Literal

from npar.stats.frequencies import BinomialResult, GoodnessOfFitResult
from npar.stats.medians import MedianResult
from npar.stats.ordered_blocks import PageResult
from npar.stats.paired import MarginalHomogeneityResult, McNemarResult, SignResult, WilcoxonResult
from npar.stats.rank_sums import KruskalWallisResult, MannWhitneyResult
from npar.stats.related import CochranResult, FriedmanResult, KendallWResult
from npar.stats.results import Result
from npar.stats.scale import ScaleResult
from npar.stats.trend import JonckheereResult

Measure = Literal["r", "rank_biserial", "epsilon_squared", "kendall_w", "cohen_w"]


def effect_sizes(result: Result) -> dict[Measure, float]:
    """Those that fit the test, if any. r and the rank-biserial correlation are positive towards "greater"."""
    match result:
        case MannWhitneyResult(u=(won, lost)):
            return {"r": _per_case(result.z, result.n), "rank_biserial": _balance(won, lost)}
        case WilcoxonResult(positive=up, negative=down):
            return {"r": _per_case(result.z, up.n + down.n), "rank_biserial": _balance(up.total, down.total)}
        case KruskalWallisResult():
            return {"epsilon_squared": min(result.statistic / (result.n - 1), 1.0)}
        case FriedmanResult() | CochranResult():
            return {"kendall_w": min(result.statistic / (result.n * result.df), 1.0)}
        case KendallWResult():
            return {"kendall_w": result.statistic}
        case GoodnessOfFitResult() | MedianResult():
            return {"cohen_w": math.sqrt(result.statistic / result.n)}
        case McNemarResult(table=((_, up), (down, _))):
            return {"cohen_w": abs(_balance(up, down))}
        case BinomialResult(test_proportion=p):
            return {"cohen_w": abs(result.proportions[0] - p) / math.sqrt(p * (1 - p))}
    r = _r(result)
    return {} if r is None else {"r": r}


def _r(result: Result) -> float | None:
    match result:
        case SignResult():
            return _balance(result.positive, result.negative)
        case MarginalHomogeneityResult():
            return _per_case(result.z, result.off_diagonal)
        case JonckheereResult():
            return _per_case(result.z, result.n)
        case ScaleResult():
            return _per_case(result.z if result.is_large_at_ends else -result.z, sum(result.sizes))
        case PageResult():
            return _per_case(result.z, result.n * (len(result.mean_ranks) - 1))
    return None


def _per_case(z: float, n: int) -> float:
    return z / math.sqrt(n) if n else 0.0


def _balance(up: float, down: float) -> float:
    return (up - down) / (up + down) if up + down else 0.0
