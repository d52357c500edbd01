"""How soon can this work be finished, and with what plan?

    >>> makespan.batch([100, 10, 10, 100], capacity=200, padded=True, reorder=True).batches
    [[0, 3], [1, 2]]

Keywords are the command's options. Numbers are ints, floats, Decimals or Fractions, kept to nine
places. A sequence may also be a NumPy array. Bad input raises ValueError or TypeError, and a problem
with no plan raises Infeasible. `effort` scales a search: 1, the default, is about a second at most,
and 0 is no search. Other threads run while a problem is solved, and Ctrl-C stops a search.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal

from . import _core
from ._plans import BatchPlan, FleetPlan, Infeasible, Plan, SplitPlan, TransferPlan
from ._posing import BILLION, MOST, Number, Numbers, Problem, as_sequence, billionths

__all__ = ["transfer", "fleet", "batch", "split", "Plan", "TransferPlan", "FleetPlan", "BatchPlan", "SplitPlan", "Infeasible"]
__version__ = _core.version

_HOUR = 3600 * BILLION


def transfer(
    sizes: Numbers,
    *,
    bandwidth: Number,
    parallel: int = 4,
    order: Literal["smallest", "largest", "given", "best", "mixed"] = "smallest",
    file_rate: Number | None = None,
    latency: Number = 0,
    done: Numbers | None = None,
    effort: Number | None = None,
) -> TransferPlan:
    """Files share one link, `parallel` at a time. When is each done?

    `bandwidth` is shared, and `file_rate` is the most that one file gets; both are sizes a second. Each
    file first waits `latency` seconds. `done` gives the percentage of each that needs no moving.
    """
    problem = Problem(_core.TRANSFER, effort)
    problem.decimals(bandwidth=bandwidth, file_rate=file_rate)
    problem.counts(parallel=parallel)
    problem.times(latency=latency)
    problem.choose("order", order, ["smallest", "largest", "given", "best", "mixed"])
    problem.add("files", *problem.split_column("sizes", sizes, BILLION, True), problem.column("done", done))
    return TransferPlan(problem)


def fleet(
    startup: Numbers,
    task_time: Numbers,
    *,
    count: Iterable[int] | None = None,
    price: Numbers | None = None,
    tasks: Number | None = None,
    deadline: Number | None = None,
    max_machines: int | None = None,
    minimize: Literal["time", "cost"] = "time",
    billing_step: Number | None = None,
    billing_minimum: Number | None = None,
    effort: Number | None = None,
) -> FleetPlan:
    """Which machines finish equal tasks soonest, or cheapest?

    Each row stands for `count` machines, at `price` an hour. Give `tasks` for the soonest finish,
    `deadline` for the most tasks, or both for the fewest machines. Times are in seconds.
    """
    problem = Problem(_core.FLEET, effort)
    problem.counts(tasks=tasks, max_machines=max_machines, price_scale=_HOUR)
    problem.times(deadline=deadline, billing_step=billing_step, billing_minimum=billing_minimum)
    problem.choose("minimize", minimize, ["time", "cost"])
    times = problem.column("startup", startup, needed=True), problem.column("task_time", task_time, needed=True)
    problem.add("machines", *times, problem.column("count", count, BILLION), problem.column("price", price))
    return FleetPlan(problem)


def batch(
    weights: Numbers,
    durations: Numbers | None = None,
    *,
    capacity: Number | None = None,
    max_items: int | None = None,
    padded: bool = False,
    setup: Number = 0,
    reorder: bool = False,
    window: int | None = None,
    speeds: Numbers | None = None,
    length: Number | None = None,
    count: Iterable[int] | None = None,
    effort: Number | None = None,
) -> BatchPlan:
    """Which items share a batch, if a batch takes `setup` plus as long as its slowest item?

    Durations default to the weights, or are `length` / `speeds`. Give `capacity`, `max_items` or both.
    With `padded`, each item weighs as much as its batch's heaviest. Batches are consecutive, unless
    `reorder` lets any items share one, or `window` those within each so many.
    """
    if (speeds is None) != (length is None) or (speeds is not None and durations is not None):
        raise TypeError("give either durations, or both speeds and length")
    # Weights go in the finest power of ten that holds the capacity.
    room, unit = billionths(capacity, "capacity") if capacity is not None else 0, 1
    while room // unit > MOST:
        unit *= 10
    problem = Problem(_core.BATCH, effort)
    problem.set({"capacity": capacity}, unit)
    problem.counts(max_items=max_items, window=window, padded=bool(padded), reorder=bool(reorder))
    problem.counts(speed_scale=BILLION, weight_scale=BILLION // unit)
    problem.times(setup=setup)
    problem.decimals(length=length)
    rows = as_sequence(weights, "weights")
    name, times = ("speeds", speeds) if speeds is not None else ("weights", rows) if durations is None else ("durations", durations)
    weighed = problem.column("weights", rows if capacity is not None else [0] * len(rows), unit)
    counts = problem.column("count", count, BILLION)
    problem.add("items", weighed, problem.column(name, times), counts)
    return BatchPlan(problem, counts)


def split(
    durations: Numbers | Mapping[Any, Number],
    *,
    machines: int | None = None,
    startup: Number = 0,
    fleet: Mapping[str, Numbers] | None = None,
    deadline: Number | None = None,
    by: Callable[[Any], Hashable] | None = None,
    keep_order: bool = False,
    billing_step: Number | None = None,
    billing_minimum: Number | None = None,
    effort: Number | None = None,
) -> SplitPlan:
    """Which machine runs each of some unequal tasks? They are a sequence, or a dict by name.

    Give `machines` for so many equal ones, `deadline` for the fewest that meet it, or `fleet` for
    machines that differ: a dict of the columns "startup", and optionally "speed", "count" and "price".
    Tasks whose names give the same by(name) stay together. With `keep_order`, each machine runs one
    consecutive stretch. Otherwise the order of a dict makes no difference.
    """
    names: Sequence[Hashable]
    if isinstance(durations, Mapping):
        names = list(durations) if keep_order else sorted(durations, key=lambda name: str(name).removeprefix("./"))
        times = [durations[name] for name in names]
    else:
        times = as_sequence(durations, "durations")
        names = range(len(times))
    if by is not None and not callable(by):
        raise TypeError("by must be a function of a task's name, such as lambda name: name.split('::')[0]")
    problem = Problem(_core.SPLIT, effort)
    problem.counts(machines=machines, keep_order=bool(keep_order), price_scale=_HOUR)
    problem.times(startup=startup, deadline=deadline, billing_step=billing_step, billing_minimum=billing_minimum)
    if fleet is not None:
        units = {"startup": 1, "speed": 1, "count": BILLION, "price": 1}
        if not isinstance(fleet, Mapping) or "startup" not in fleet or not set(fleet) <= {*units, "name"}:
            raise TypeError('fleet must be a dict with "startup", and optionally "speed", "count" and "price"')
        problem.counts(speed_scale=BILLION if "speed" in fleet else 1)
        problem.add("machines by speed", *(problem.column(name, fleet.get(name), unit) for name, unit in units.items()))
    numbers: dict[Hashable, int] = {}
    groups = None if by is None else [numbers.setdefault(by(name), len(numbers)) for name in names]
    problem.add("tasks", problem.column("durations", times), problem.column("by", groups, BILLION))
    return SplitPlan(problem, names)
