"""Exact decimal profits, whole numbers, and how both are written."""

import decimal
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache, reduce

from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_PROFIT_DIGITS, MAX_WHOLE_DIGITS

ZERO = Decimal(0)

# Sums, differences and products never round in this context. Do not divide in it.
EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)

_WHOLE_LIMIT = 10**MAX_WHOLE_DIGITS


def exact_sum(values: Iterable[Decimal]) -> Decimal:
    return reduce(EXACT.add, values, ZERO)


def _finite(value: object, what: str) -> Decimal:
    text = value.strip().replace("−", "-") if isinstance(value, str) else None
    try:
        if isinstance(value, bool) or (text and "_" in text):
            raise ValueError
        # Through str, so that the float 0.1 is the decimal 0.1.
        number = Decimal(value if isinstance(value, int | Decimal) else text or str(value))
    except (ValueError, ArithmeticError):
        raise InputError(f"{what} must be a number, not {quoted(value)}") from None
    if not number.is_finite():
        raise InputError(f"{what} must be a finite number, not {quoted(value)}")
    return number if number else ZERO


def to_profit(value: object, what: str = "w (profit)") -> Decimal:
    """A number or its text as an exact decimal; `what` names it in the error."""
    if type(value) is int and abs(value) < _WHOLE_LIMIT:
        return Decimal(value)
    number = _finite(value, what)
    if number.adjusted() >= MAX_PROFIT_DIGITS or decimal_places(number) > MAX_PROFIT_DIGITS:
        raise InputError(
            f"{what} is {quoted(value)}, past the limit of {MAX_PROFIT_DIGITS} digits"
            " before or after the decimal point"
        )
    return number


def to_whole(value: object, what: str) -> int:
    """A whole number, also when it is written 3.0 or "3"; `what` names it in the error."""
    if type(value) is int and abs(value) < _WHOLE_LIMIT:
        return value
    number = _finite(value, what)
    if number.adjusted() >= MAX_WHOLE_DIGITS:
        raise InputError(f"{what} is {quoted(value)}, past the limit of {MAX_WHOLE_DIGITS} digits")
    if decimal_places(number):
        raise InputError(f"{what} must be a whole number, not {quoted(value)}")
    return int(number)


def to_count(value: object, what: str, most: int | None = None) -> int:
    """A whole number from 1 up."""
    count = to_whole(value, what)
    if count < 1 or (most and count > most):
        allowed = f"1 to {most:,}" if most else "at least 1"
        raise InputError(f"{what} is {count}, but it must be {allowed}")
    return count


def decimal_places(number: Decimal) -> int:
    """How many digits follow the point, trailing zeros aside."""
    return max(0, -int(number.normalize(EXACT).as_tuple().exponent))


def exact_text(number: Decimal | int) -> str:
    """Every digit, with no exponent and no trailing zeros. It is also a JSON number."""
    return format(Decimal(number).normalize(EXACT), "f") if number else "0"


@lru_cache(maxsize=10_000)
def short_text(number: Decimal | int, length: int = 12) -> str:
    """The exact text when it is short, otherwise six digits marked with ≈."""
    text = exact_text(number)
    if len(text) <= length:
        return text
    rounded = f"{float(number):.6g}"
    return rounded if Decimal(rounded) == number else f"≈{rounded}"
