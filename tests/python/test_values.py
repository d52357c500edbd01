"""Values as NumPy and pandas hold them, and plans as plain values."""

import copy
import json
import pickle
import unittest
from array import array
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from pathlib import Path

import makespan
import numpy
import pandas


def as_read(durations):
    return [span.finish - span.start for span in makespan.batch(durations, max_items=1).spans]


class Input(unittest.TestCase):
    def test_times_are_read_as_seconds(self):
        times = [timedelta(seconds=1), timedelta(days=1, milliseconds=500)]
        arrays = [numpy.array(times, f"timedelta64[{unit}]") for unit in ("ns", "us", "ms", "100ms")]
        for values in times, pandas.Series(times), list(pandas.to_timedelta(times)), list(arrays[0]), *arrays:
            self.assertEqual(as_read(values), [1, 86400.5])
        self.assertEqual(as_read([numpy.timedelta64(2, "m"), pandas.Timedelta(3, "ns")]), [120, Fraction(3, 10**9)])
        self.assertEqual(makespan.fleet([0], [1], deadline=numpy.timedelta64(1, "h")).tasks, 3600)

    def test_a_float32_is_the_decimal_that_it_prints_as(self):
        chance = numpy.random.default_rng(1)
        values = numpy.array([0.1, *2.0 ** numpy.arange(-40, 33), *10 ** chance.uniform(-10, 9, 2000)], "float32")
        expected = [Decimal(str(value)).quantize(Decimal("1e-9"), ROUND_HALF_UP) for value in values]
        series = [pandas.Series(values, dtype=kind) for kind in ("float32", "Float32")]
        for column in values, list(values), values.astype(">f4"), array("f", values), *series:
            self.assertEqual(as_read(column), expected)
        self.assertEqual(as_read(numpy.array([0.1], "float16")), [Fraction(1, 10)])
        self.assertEqual(makespan.batch([1], capacity=1, setup=numpy.float32(0.1)).makespan, Fraction(11, 10))

    def test_what_is_no_number_is_refused(self):
        masked = numpy.ma.array([1, 2], mask=[False, True])
        for error, part, values in [
            (ValueError, r"durations\[1\] is masked", masked),
            (ValueError, r"durations\[1\] is masked", list(masked)),
            (ValueError, r"durations\[0\] is NaT", numpy.array(["NaT"], "timedelta64[s]")),
            (ValueError, "no fixed number of seconds", numpy.array([1], "timedelta64[M]")),
            (ValueError, "no fixed number of seconds", numpy.array([1], "timedelta64")),
            (TypeError, "must be a number", numpy.array([1], "datetime64[ns]")),
            ((TypeError, ValueError), r"durations\['b'\]", pandas.Series({"b": None, "a": 1}, dtype="Int64")),
        ]:
            with self.subTest(part=part), self.assertRaisesRegex(error, part):
                makespan.split(values, machines=1)
        self.assertRaisesRegex(TypeError, "not a time", makespan.transfer, [timedelta(1)], bandwidth=1)
        self.assertEqual(as_read(numpy.ma.array([1, 2])), [1, 2])

    def test_a_series_keeps_its_names(self):
        times = {"e": 2, "filled": 3, "c": 2, "a": 3, "d": 2}
        for keep_order in False, True:
            plan = makespan.split(pandas.Series(times), machines=2, keep_order=keep_order)
            self.assertEqual(plan.shards, makespan.split(times, machines=2, keep_order=keep_order).shards)
        plan = makespan.split(pandas.Series([1, 2, 3], index=[7, 7, 4]), machines=2)
        self.assertCountEqual(plan.shards, [[7, 7], [4]])


class Output(unittest.TestCase):
    def plans(self):
        yield makespan.transfer([1, 5], bandwidth=3, latency=0.1)
        yield makespan.fleet([1, 2], [3, 2], price=[1, 2], tasks=10)
        yield makespan.batch([1, 2], capacity=2, count=[9, 1])
        yield makespan.batch([4, 7, 6, 3], capacity=10, pack=True)
        yield makespan.split({Path("a"): 3, ("b", numpy.int64(1)): 0.5}, machines=2)

    def test_a_copy_has_every_field(self):
        for copier in copy.copy, copy.deepcopy, lambda plan: pickle.loads(pickle.dumps(plan)):
            for plan in self.plans():
                twin = copier(copier(plan))
                for name in dir(plan):
                    if not name.startswith("_") and name != "to_dict":
                        self.assertEqual(getattr(twin, name), getattr(plan, name))
                self.assertRaises(AttributeError, setattr, twin, "makespan", 1)

    def test_a_dict_goes_through_json(self):
        transfer, *_, packed, split = fields = [plan.to_dict() for plan in self.plans()]
        self.assertEqual(json.loads(json.dumps(fields)), fields)
        self.assertEqual(transfer["files"][1], {"row": 1, "start": 0, "finish": 2.1})
        self.assertEqual((packed["model"], packed["makespan"], packed["batches"]), ("batch", 2, [[0, 2], [1, 3]]))
        self.assertCountEqual(split["shards"], [["a"], [["b", 1]]])
        self.assertEqual(makespan.transfer([1], bandwidth=3).to_dict()["makespan_exact"], "1/3")
