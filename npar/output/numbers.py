"""Numbers as SPSS shows them in a table."""

from decimal import ROUND_HALF_UP, Context, Decimal

# Beyond this a fixed-point number would show digits that a double does not hold.
_LARGEST_FIXED = 1e16
_CONTEXT = Context(prec=400, rounding=ROUND_HALF_UP)


def fixed(value: float, decimals: int) -> str:
    """Round halves away from zero, and drop the zero before the point: .050, -.3."""
    if abs(value) >= _LARGEST_FIXED:
        return f"{value:.3E}"
    # Fifteen digits drop the binary noise that would put a computed half just below itself.
    digits = f"{value:.15g}" if abs(value) < 10.0 ** (14 - decimals) else repr(float(value))
    rounded = _CONTEXT.quantize(Decimal(digits), Decimal(1).scaleb(-decimals))
    text = f"{rounded.copy_abs():f}"
    sign = "-" if rounded < 0 else ""
    return sign + (text.removeprefix("0") if decimals else text)
