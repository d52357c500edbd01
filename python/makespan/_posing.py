"""From Python's numbers to the library's, which are whole."""

import math
import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

from . import _core

Number = int | float | Decimal | Fraction
Numbers = Iterable[Number]
Time = Number | timedelta
Times = Iterable[Time]

BILLION = 10**9
MOST = 2**63 - 1

# The arguments that may be times. As in the command, weights are among them.
TIMED = {
    "latency", "startup", "task_time", "deadline", "billing_step", "billing_minimum", "durations", "setup",
    "weights", "lengths", "capacity",
}

# The units of NumPy's timedelta64 that have a fixed length, in seconds.
SECONDS_IN = {"W": Fraction(7 * 86400), "D": Fraction(86400), "h": Fraction(3600), "m": Fraction(60)} | {
    f"{prefix}s": Fraction(1, 1000**power) for power, prefix in enumerate(["", *"munpfa"])
}


def seconds(span: Any, name: str) -> Fraction:
    """A timedelta of Python, pandas or NumPy."""
    if name.partition("[")[0] not in TIMED:
        raise TypeError(f"{name} must be a number, not a time")
    if isinstance(span, timedelta):
        whole = span.days * 86400 + span.seconds
        return whole + Fraction(span.microseconds * 1000 + getattr(span, "nanoseconds", 0), BILLION)
    if span != span:
        raise ValueError(f"{name} is {span}; it must be a time")
    unit = span.dtype.name.removeprefix("timedelta64").strip("[]")
    letters = unit.lstrip("0123456789")
    if letters not in SECONDS_IN:
        raise ValueError(f"{name} is {span}, which is no fixed number of seconds; give it a unit of weeks or less")
    return int(span.astype("int64")) * int(unit.removesuffix(letters) or 1) * SECONDS_IN[letters]


def plain_number(value: Any, name: str) -> Any:
    """A number of Python's own for a time or one of NumPy's scalars. Any other value is left as it is."""
    if getattr(value, "ndim", None) == 0 and hasattr(value, "__array__"):
        if getattr(value, "mask", False):
            raise ValueError(f"{name} is masked; fill it in or leave it out")
        value = value.__array__()[()]
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind == "m" or isinstance(value, timedelta):
        return seconds(value, name)
    return Decimal(str(value)) if kind == "f" and value.ndim == 0 else value


def billionths(value: Any, name: str) -> int:
    """Rounds half up. A float counts as the decimal that it prints as, and a time as its seconds."""
    if type(value) not in (int, float):
        value = plain_number(value, name)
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


def weight_unit(capacity: Time | None) -> int:
    """The finest power of ten, in billionths, in which the library can hold the capacity."""
    room, unit = billionths(capacity, "capacity") if capacity is not None else 0, 1
    while room // unit > MOST:
        unit *= 10
    return unit


def as_sequence(values: Any, name: str) -> Any:
    """An array is left as it is, so that its buffer can be read."""
    if hasattr(values, "__array__"):
        # pandas widens its nullable floats unless it is told their type, and NumPy drops a mask.
        kind = getattr(getattr(values, "dtype", None), "numpy_dtype", None)
        array = values.to_numpy(kind) if kind is not None and not values.isna().any() else values.__array__()
        if array.ndim != 1:
            raise ValueError(f"{name} has {array.ndim} dimensions; it must have one")
        is_masked = hasattr(type(values), "filled") and values.mask.any()
        return list(values) if is_masked else array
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

    def times(self, **values: Time | None) -> None:
        self.set(values, 1)

    def decimals(self, **values: Number | None) -> None:
        self.set(values, BILLION, keeps_part=True)

    def choose(self, name: str, word: str, words: Sequence[str]) -> None:
        if word not in words:
            raise ValueError(f"{name} is {word!r}; choose from {', '.join(words)}")
        self.counts(**{name: getattr(_core, f"{name}_{word}".upper())})

    def split_column(
        self, name: str, values: Any, unit: int, keeps_parts: bool, keys: Sequence[Any] | None = None
    ) -> tuple[bytes, bytes]:
        """An error names a value by its key, or else by its index."""
        values = as_sequence(values, name)
        if self.rows not in (-1, len(values)):
            raise ValueError(f"{name} has {len(values)} values, but there are {self.rows} rows")
        self.rows = len(values)

        def plainly(value: Any, index: int) -> tuple[int, int]:
            return in_units(value, f"{name}[{keys[index] if keys else index!r}]", unit, keeps_parts)

        return _core.column(values, unit, keeps_parts, plainly)

    def column(self, name: str, values: Any, unit: int = 1, needed: bool = False) -> bytes | None:
        return None if values is None and not needed else self.split_column(name, values, unit, False)[0]

    def add(self, kind: str, *columns: bytes | None) -> None:
        self.tables.append((kind, *columns))
        self.rows = -1
