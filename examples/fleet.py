"""Calls the shared library through ctypes. Usage: fleet.py [PATH_TO_LIBRARY]"""

import sys
from ctypes import CDLL, byref, c_char_p, c_size_t, c_uint64, c_void_p, create_string_buffer
from fractions import Fraction

# From makespan.h. These numbers never change.
FLEET, DETAIL_MAKESPAN, OPT_TASKS, OPT_MAX_MACHINES, PLAN_MAKESPAN, TEXT_SIZE = 1, 2, 6, 7, 0, 512

library = CDLL(sys.argv[1] if len(sys.argv) > 1 else "libmakespan.so.1")
library.makespan_problem_new.restype = c_void_p
library.makespan_problem_message.restype = c_char_p


def least_makespan(machines: list[tuple[int, int]], tasks: int, most: int) -> Fraction:
    """Each machine is a start-up time and a task time."""
    startup, task_time = ((c_uint64 * len(machines))(*column) for column in zip(*machines))
    problem, plan = c_void_p(library.makespan_problem_new(FLEET, DETAIL_MAKESPAN)), c_void_p()
    if not problem:
        raise MemoryError
    try:
        if (
            library.makespan_set(problem, OPT_TASKS, c_uint64(tasks))
            or library.makespan_set(problem, OPT_MAX_MACHINES, c_uint64(most))
            or library.makespan_add_machines(problem, c_size_t(len(machines)), startup, task_time, None, None)
            or library.makespan_solve(problem, byref(plan))
        ):
            raise ValueError(library.makespan_problem_message(problem).decode())
        text = create_string_buffer(TEXT_SIZE)
        library.makespan_get_fraction(plan, PLAN_MAKESPAN, c_size_t(0), text, c_size_t(TEXT_SIZE))
        return Fraction(text.value.decode())
    finally:
        library.makespan_plan_free(plan)
        library.makespan_problem_free(problem)


print("done at", least_makespan([(1, 3), (2, 2), (3, 2)], tasks=10, most=2))
