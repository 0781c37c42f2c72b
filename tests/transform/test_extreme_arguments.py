import itertools
import re

import numpy as np
import pytest

from npar.data.variable import Format
from npar.runtime.transform.catalog import FUNCTIONS

NUMBERS = np.array([np.nan, 0, 1, -1, 0.5, 2, 13, 2000, 1e10, 1e308, -1e308, 1e-308])
STRINGS = np.array(["", " ", "é", "a b", "12", "months", "days", "rollover"], dtype=object)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_function_raises_or_gives_infinity(name):
    function, random = FUNCTIONS[name], np.random.default_rng(1)
    signatures = [kinds for length in range(1, 5) for kinds in itertools.product("nsf", repeat=length)]
    for kinds in filter(lambda kinds: re.fullmatch(function.pattern, "".join(kinds)), signatures):
        arguments = [Format() if k == "f" else random.choice(NUMBERS if k == "n" else STRINGS, 200) for k in kinds]
        with np.errstate(all="ignore"):
            result = function.apply(*([random, 200] if function.is_random else []), *arguments)
        assert result.shape == (200,)
        if (function.result or kinds[0]) == "n":
            assert result.dtype == np.float64
            assert not np.isinf(result).any()
        else:
            assert all(isinstance(text, str) for text in result)
