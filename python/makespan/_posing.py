"""From Python's numbers to the library's, which are whole."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from . import _core

Number = int | float | Decimal | Fraction
Numbers = Iterable[Number]

BILLION = 10**9
MOST = 2**63 - 1


def billionths(value: Any, name: str) -> int:
    """Rounds half up. A float counts as the decimal that it prints as."""
    if not isinstance(value, (Real, Decimal)) and not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if value.is_nan() if isinstance(value, Decimal) else value != value:
        raise ValueError(f"{name} is {value}; it must be a finite number")
    if value < 0:
        raise ValueError(f"{name} is {value}; it must be 0 or more")
    if value > MOST:
        raise ValueError(f"{name} is too large; check its unit")
    if isinstance(value, (Decimal, Fraction)):
        exact = Fraction(value) if value >= Fraction(1, 2 * BILLION) else Fraction(0)
    else:
        exact = Fraction(operator.index(value)) if hasattr(value, "__index__") else Fraction(repr(float(value)))
    return math.floor(exact * BILLION + Fraction(1, 2))


def in_units(value: Any, name: str, unit: int, keeps_part: bool = False) -> tuple[int, int]:
    """Whole units of so many billionths, and the billionths that are left over."""
    whole, part = divmod(billionths(value, name), unit)
    if whole >= 2**64:
        raise ValueError(f"{name} is too large; check its unit")
    if part and not keeps_part:
        raise ValueError(f"{name} is {value}; it must be a multiple of {Decimal(unit) / BILLION}")
    return whole, part


def as_sequence(values: Any, name: str) -> Any:
    """An array is left as it is, so that its buffer can be read."""
    if hasattr(values, "__array__"):
        values = values.__array__()
        if values.ndim != 1:
            raise ValueError(f"{name} has {values.ndim} dimensions; it must have one")
        return values
    if isinstance(values, (str, bytes, Mapping, Set)) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a sequence, not {type(values).__name__}")
    return values if isinstance(values, Sequence) else list(values)


class Problem:
    """Options and rows, with times in nanoseconds. A value of None is left unset."""

    def __init__(self, model: int, effort: Number | None) -> None:
        self.model, self.rows = model, -1
        self.settings: list[tuple[int, int, int]] = []
        self.tables: list[tuple[Any, ...]] = []
        self.counts(time_scale=BILLION)
        self.decimals(effort=effort)

    def set(self, values: Mapping[str, Any], unit: int, keeps_part: bool = False) -> None:
        for name, value in values.items():
            if value is not None:
                self.settings.append((getattr(_core, f"OPT_{name.upper()}"), *in_units(value, name, unit, keeps_part)))

    def counts(self, **values: Number | None) -> None:
        self.set(values, BILLION)

    def times(self, **values: Number | None) -> None:
        self.set(values, 1)

    def decimals(self, **values: Number | None) -> None:
        self.set(values, BILLION, keeps_part=True)

    def choose(self, name: str, word: str, words: Sequence[str]) -> None:
        if word not in words:
            raise ValueError(f"{name} is {word!r}; choose from {', '.join(words)}")
        self.counts(**{name: getattr(_core, f"{name}_{word}".upper())})

    def split_column(self, name: str, values: Any, unit: int, keeps_parts: bool) -> tuple[bytes, bytes]:
        values = as_sequence(values, name)
        if self.rows not in (-1, len(values)):
            raise ValueError(f"{name} has {len(values)} values, but there are {self.rows} rows")
        self.rows = len(values)
        return _core.column(values, unit, keeps_parts, lambda value, index: in_units(value, f"{name}[{index}]", unit, keeps_parts))

    def column(self, name: str, values: Any, unit: int = 1, needed: bool = False) -> bytes | None:
        return None if values is None and not needed else self.split_column(name, values, unit, False)[0]

    def add(self, kind: str, *columns: bytes | None) -> None:
        self.tables.append((kind, *columns))
        self.rows = -1
