"""`pytest --makespan-shard 3/8` runs one shard of the tests that pytest has just collected.

The command makes the split, checks the results and writes the report, as it does for `makespan shard`.
This module stands outside the package, so that a run without the option imports none of it.
"""

# With an older pluggy, pytest.hookimpl has no types.
# mypy: allow-untyped-decorators

import subprocess
import time
from collections.abc import Generator, Iterable
from typing import Any

import pytest

# Python's own start is busy time, so the processor time dates it.
_STARTED = time.monotonic() - time.process_time()
_OPTIONS = {
    "shard": ("I/K", "run only shard I of K, counted from 1"),
    "timings": ("FILE", "the timings to split by; default makespan-timings.json"),
    "reports": ("DIR", "the folder for the shard's report; default makespan-reports"),
    "by": ("test|class|file", "keep a class's or a file's tests in one shard"),
}


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("makespan", "split the tests over machines by their timings")
    for name, (argument, text) in _OPTIONS.items():
        group.addoption(f"--makespan-{name}", metavar=argument, help=text)


def pytest_configure(config: pytest.Config) -> None:
    if config.option.makespan_shard is not None:
        config.pluginmanager.register(Shard(config))


class Shard:
    """Under xdist, each worker selects the same tests, and the controller reports on them."""

    def __init__(self, config: pytest.Config) -> None:
        self.config = config
        self.collected: dict[int, str] = {}  # by id(), as an item's hash changes with its node id
        self.seconds: dict[str, float] = {}
        self.skipped: set[str] = set()
        # `names` leads from the id that reports carry, to which xdist may add @group, to the id as collected.
        self.selection: dict[str, Any] = getattr(config, "workeroutput", {}).setdefault(
            "makespan", {"names": {}, "is_empty": False, "status": 0, "messages": ""}
        )

    def ask_command(self, records: Iterable[str]) -> subprocess.CompletedProcess[bytes]:
        from makespan.__main__ import find_command

        given = {name: getattr(self.config.option, f"makespan_{name}") for name in _OPTIONS}
        words = [find_command(), "shard", given.pop("shard"), "--runner=pytest", "--list=-"]
        words += [f"--{name}={value}" for name, value in given.items() if value is not None]
        result = subprocess.run(
            words, input=b"".join(_encoded(record) + b"\0" for record in records), capture_output=True,
            cwd=self.config.invocation_params.dir,
        )
        self.selection["messages"] += result.stderr.decode(errors="replace")
        return result

    def pytest_itemcollected(self, item: pytest.Item) -> None:
        self.collected[id(item)] = item.nodeid

    @pytest.hookimpl(hookwrapper=True)
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> Generator[None, None, None]:
        yield  # the user's filters come first
        if not items:
            return
        names = {item.nodeid: self.collected.get(id(item), item.nodeid) for item in items}
        result = self.ask_command(names.values())
        chosen = set(result.stdout.split(b"\0"))
        kept = dict.fromkeys(item for item in items if _encoded(names[item.nodeid]) in chosen)
        self.config.hook.pytest_deselected(items=[item for item in items if item not in kept])
        items[:] = kept
        self.selection.update(names=names, is_empty=not kept, status=result.returncode)

    @pytest.hookimpl(optionalhook=True)
    def pytest_testnodedown(self, node: Any) -> None:
        self.selection = getattr(node, "workeroutput", {}).get("makespan", self.selection)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if hasattr(report, "context"):  # a subtest, whose time is part of its test's
            return
        self.seconds[report.nodeid] = self.seconds.get(report.nodeid, 0) + report.duration
        if report.skipped and not hasattr(report, "wasxfail"):
            self.skipped.add(report.nodeid)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        names, option = self.selection["names"], self.config.option
        if self.selection["status"] != 0:
            session.exitstatus = pytest.ExitCode.USAGE_ERROR
            return
        if self.selection["is_empty"] and session.exitstatus == pytest.ExitCode.NO_TESTS_COLLECTED:
            session.exitstatus = pytest.ExitCode.OK
        if not names or hasattr(self.config, "workeroutput") or option.collectonly or option.setuponly:
            return
        results = [
            f"{'-' if test in self.skipped else format(seconds, '.6f')} {names.get(test, test)}"
            for test, seconds in self.seconds.items()
        ]
        ending = f"{int(session.exitstatus)} {time.monotonic() - _STARTED:.3f}"
        session.exitstatus = self.ask_command([*names.values(), "", ending, *results]).returncode

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        for line in self.selection["messages"].splitlines():
            terminalreporter.write_line(line)


def _encoded(text: str) -> bytes:
    return text.replace("\0", "\\x00").encode(errors="backslashreplace")
