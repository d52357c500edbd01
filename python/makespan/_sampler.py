"""Batches for data-parallel training: as many for each rank, of like cost, and new in each epoch.

The number of batches is fixed at the start, and each epoch must keep to it. Packed batches come from
one plan, whose places are refilled at random with items that fit them. Other batches are cut anew
from the items sorted with noise, and with less noise if that makes too many.
"""

import heapq
import math
import operator
from array import array
from collections.abc import Iterator
from random import Random

from . import _core
from ._plans import BatchPlan, Infeasible
from ._posing import Number, Problem, Time, Times, in_units, weight_unit

Batches = list[list[int]]

NOISE = 0.02  # an item may meet others that are longer by this share, at about half as much padding


class BatchSampler:
    """Gives one rank its batches of indices, for the `batch_sampler` of PyTorch's DataLoader.

    By default a batch's items times its longest is at most `capacity`, and like lengths meet. With
    `padded=False` the sum of its lengths is. `pack=True` keeps to that sum too, in the fewest batches.

    Every rank has len(self) batches in every epoch, and all ranks together have each item once. Give
    all ranks the same arguments but for `rank`, and call set_epoch() before each epoch.
    """

    def __init__(
        self,
        lengths: Times,
        capacity: Time,
        *,
        padded: bool | None = None,
        pack: bool = False,
        max_items: int | None = None,
        rank: int = 0,
        world_size: int = 1,
        seed: int = 0,
        effort: Number | None = None,
    ) -> None:
        self.rank, self.world_size, self.seed = map(operator.index, (rank, world_size, seed))
        self.epoch = 0
        if not 0 <= rank < world_size:
            raise ValueError(f"rank is {rank}; it must be 0 or more, and under world_size, which is {world_size}")
        self._padded, self._pack = not pack if padded is None else bool(padded), bool(pack)
        self._max_items = max_items
        self._lengths, self._capacity = _whole_lengths(lengths, capacity)
        self._longest_first = self._sorted(list(range(len(self._lengths))))

        fewest = self._group(self._longest_first, self._capacity, effort)
        self._packing = fewest if pack else []
        least, most = self._whole_steps(len(fewest)), len(self._lengths) // self.world_size * self.world_size
        if not 0 < least <= most:
            raise ValueError(
                f"{len(self._lengths)} items are too few to give each of {world_size} ranks the same number of "
                "batches with none empty; add items, raise the capacity, or use fewer ranks"
            )
        usual = least if pack else self._whole_steps(len(self._cut_with_noise(Random(0), 1)))
        self._batch_count = max(least, min(usual, most))

    def __len__(self) -> int:
        return self._batch_count // self.world_size

    def set_epoch(self, epoch: int) -> None:
        """Chooses the epoch that the next pass gives. One seed and epoch always give the same batches."""
        self.epoch = operator.index(epoch)

    def __iter__(self) -> Iterator[list[int]]:
        chance = Random(f"{self.seed} {self.epoch}")
        if self._pack:
            batches = sorted(self._refill(chance), key=self._cost, reverse=True)
        else:
            tries = (self._cut_with_noise(chance, strength) for strength in (1, 0.8, 0.5, 0.2, 0))
            batches = next(batches for batches in tries if len(batches) <= self._batch_count)
        batches = self._level_last_steps(batches)
        chance.shuffle(batches)
        batches.sort(key=self._cost)
        steps = [batches[first:first + self.world_size] for first in range(0, len(batches), self.world_size)]
        chance.shuffle(steps)
        return iter([step[(self.rank + chance.randrange(self.world_size)) % self.world_size] for step in steps])

    def _whole_steps(self, batches: int) -> int:
        return -(-batches // self.world_size) * self.world_size

    def _sorted(self, items: list[int]) -> list[int]:
        return sorted(items, key=self._lengths.__getitem__, reverse=True)

    def _cost(self, batch: list[int]) -> int:
        lengths = map(self._lengths.__getitem__, batch)
        return len(batch) * max(lengths) if self._padded else sum(lengths)

    def _group(self, items: list[int], capacity: int, effort: Number | None = 0) -> Batches:
        """The fewest batches: any if they are packed, and otherwise filled in turn in this order."""
        problem = Problem(_core.BATCH, effort)
        problem.counts(capacity=capacity, max_items=self._max_items, padded=self._padded)
        problem.counts(pack=self._pack, greedy=not self._pack)
        weights = array("Q", map(self._lengths.__getitem__, items)).tobytes()
        problem.add("items", weights, weights)
        return [[items[place] for place in batch] for batch in BatchPlan(problem, None).batches]

    def _cut_with_noise(self, chance: Random, strength: float) -> Batches:
        """Where lengths are far apart, the noise is enough for an item to pass its neighbour."""
        items = self._longest_first
        lengths = [self._lengths[item] for item in items]
        keys = [
            length + (strength and strength * chance.random() * max(NOISE * length, longer - length))
            for length, longer in zip(lengths, lengths[:2] + lengths)
        ]
        places = list(range(len(items)))
        chance.shuffle(places)
        places.sort(key=keys.__getitem__, reverse=True)
        return self._group([items[place] for place in places], self._capacity)

    def _limits(self, batch: list[int], chance: Random) -> list[int]:
        """The longest item for each of a batch's places, such that any items within them fit."""
        limits = [self._lengths[item] for item in batch]
        if self._padded:
            return [min(self._capacity // len(batch), max(limits) + int(NOISE * max(limits)))] * len(batch)
        limits[chance.randrange(len(batch))] += self._capacity - sum(limits)
        return limits

    def _refill(self, chance: Random) -> Batches:
        """Items choose longest first, so a place that fits one fits all the rest, and none is left without."""
        batches: Batches = [[] for _ in self._packing]
        places = [(limit, new) for old, new in zip(self._packing, batches) for limit in self._limits(old, chance)]
        places.sort(key=operator.itemgetter(0))
        fitting: Batches = []
        for item in self._longest_first:
            while places and places[-1][0] >= self._lengths[item]:
                fitting.append(places.pop()[1])
            chosen = chance.randrange(len(fitting))
            fitting[chosen], fitting[-1] = fitting[-1], fitting[chosen]
            fitting.pop().append(item)
        return batches

    def _level_last_steps(self, batches: Batches) -> Batches:
        """Spreads the last batches evenly over the steps that they do not fill, by bisection on the capacity."""
        missing = self._batch_count - len(batches)
        kept = max(self._whole_steps(len(batches)) - self.world_size - self._whole_steps(missing), 0)
        items = self._sorted([item for batch in batches[kept:] for item in batch])
        low, high = max(self._lengths[items[0]], 1), self._capacity
        while high - low > high >> 10:
            middle = (low + high) // 2
            smaller = self._group(items, middle)
            if kept + len(smaller) <= self._batch_count:
                batches[kept:], high = smaller, middle
            else:
                low = middle + 1
        kept = kept if len(items) >= self._batch_count - kept else 0
        return batches[:kept] + self._halve(batches[kept:], self._batch_count - kept)

    def _halve(self, batches: Batches, count: int) -> Batches:
        """Splits the costliest batches that have two items or more, until there are so many."""

        def entry(batch: list[int]) -> tuple[bool, int, list[int]]:
            return len(batch) == 1, -self._cost(batch), batch

        heap = sorted(map(entry, batches))
        while len(heap) < count:
            batch = self._sorted(heapq.heappop(heap)[2])
            heapq.heappush(heap, entry(batch[::2]))
            heapq.heappush(heap, entry(batch[1::2]))
        return [batch for _, _, batch in heap]


def _whole_lengths(lengths: Times, capacity: Time) -> tuple[list[int], int]:
    """The lengths and the capacity, in the largest unit that keeps them whole."""
    unit = weight_unit(capacity)
    room = in_units(capacity, "capacity", unit)[0]
    whole = memoryview(Problem(_core.BATCH, None).split_column("lengths", lengths, unit, False)[0]).cast("Q").tolist()
    if whole and max(whole) > room:
        raise Infeasible(f"lengths[{whole.index(max(whole))}] is above the capacity, so it fits no batch")
    divisor = math.gcd(room, *whole) or 1
    return [length // divisor for length in whole], room // divisor
