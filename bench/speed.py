"""Times the command beside the baseline, wc -l and sort -n, and prints Markdown tables.

Usage: speed.py BUILD_FOLDER [contest] [ants] [corners] [tables] [extras] [checks]
It exits 1 if an answer differs. A missed target is marked, but is no failure.
"""

import json
import random
import statistics
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
WORK = BUILD / "bench"
# From a file, through a pipe, and on portable code.
TARGETS = {
    "download": (1.9, 1.3, 1.2),
    "scheduler": (25, 15, 16),
    "ants-heavy": (2.5, 1.3, 1),
    "ants-mixed": (4, 2, 1),
    "ants-light": (7, 3.5, 1.5),
}
FLEET_CORNERS = ["identical", "sorted", "one", "all-but-one", "few-tasks", "late-fast"]
ANT_CORNERS = ["identical", "rising", "falling", "tie", "hard-tie"]
TABLES = {
    "transfer": "transfer --bandwidth 1Gbit/s --parallel 8 --file-rate 20MB/s",
    "fleet": "fleet --tasks 1e9",
    "batch": "batch --capacity 200",
    "falling": "batch --capacity 1e5",
}


def shell(command: str) -> str:
    return subprocess.run(command, shell=True, cwd=WORK, check=True, stdout=subprocess.PIPE, text=True).stdout


def generate(generator: str, *arguments: str) -> str:
    name = "-".join(arguments) + ".in"
    if not (WORK / name).exists() or (WORK / name).stat().st_mtime < (WORK / generator).stat().st_mtime:
        shell(f"./{generator} {' '.join(arguments)} > part && mv part {name} && sync")
    return name


def medians_ms(*commands: str, turns: int = 5, runs: int = 3) -> list[float]:
    """The commands take turns, so that a change in the machine's speed meets them all alike."""
    options = [f"--warmup={int(runs > 1)}", f"--runs={runs}", "--export-json=times.json"]
    subprocess.run(["hyperfine", *options, *commands * turns], cwd=WORK, check=True, capture_output=True)
    results = json.loads((WORK / "times.json").read_text())["results"]
    by_command = (results[index :: len(commands)] for index in range(len(commands)))
    return [1000 * statistics.median(time for turn in own for time in turn["times"]) for own in by_command]


def peak_mb(command: str, before: str = "") -> float:
    shell(f"{before}env time -f %M -o peak.txt {command} > /dev/null")
    return int((WORK / "peak.txt").read_text()) * 1024 / 1e6


def problem_of(workload: str) -> str:
    return {"download": "download", "ants": "grouants"}.get(workload.split("-")[0], "scheduler")


def judge(workload: str, file: str) -> str:
    return f"../makespan judge {problem_of(workload)} {file}"


def baseline(workload: str, file: str) -> str:
    return f"./baseline {problem_of(workload)} < {file}"


def compare_answers(workload: str, file: str) -> None:
    """The baseline sums doubles, so its last place may be off by one."""
    ours, theirs = (shell(command(workload, file)).split() for command in (judge, baseline))
    slack = Fraction(0 if problem_of(workload) == "scheduler" else 1, 100)
    if len(ours) != len(theirs) or any(a != b and abs(Fraction(a) - Fraction(b)) > slack for a, b in zip(ours, theirs)):
        sys.exit(f"{workload}: the answers differ")
    for a, b in zip(ours, theirs):
        if a != b:
            print(f"{workload}: the baseline rounds {a} to {b}", file=sys.stderr)


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" + "|--:" * (len(cells) - 1) + "|")


def marked(text: str, met: bool) -> str:
    return text if met else f"{text} (missed)"


def contest() -> None:
    print_header("Workload", "Baseline", "`wc -l`", "makespan", "File", "Pipe", "Portable", "One thread", "Memory")
    for workload, targets in TARGETS.items():
        file = generate("workload", workload)
        compare_answers(workload, file)
        ours, piped = judge(workload, file), f"cat {file} | "
        base, piped_base, floor, time, through_pipe, portable, alone = medians_ms(
            baseline(workload, file), f"{piped}./baseline {problem_of(workload)}", f"wc -l {file}",
            ours, piped + judge(workload, "-"), f"MAKESPAN_CPU=portable {ours}", f"{ours} --threads 1",
        )
        ratios = base / time, piped_base / through_pipe, base / portable
        memory = max(peak_mb(ours), peak_mb(judge(workload, "-"), piped))
        print_row(
            workload, f"{base:.0f} ms", f"{floor:.1f} ms", f"{time:.1f} ms",
            *(marked(f"{ratio:.1f}", ratio >= target) for ratio, target in zip(ratios, targets)),
            f"{base / alone:.1f}", marked(f"{memory:.1f} MB", memory <= 16),
        )


def halves_of(file: str) -> list[str]:
    count, options = shell(f"head -n 1 {file}").strip().split(" ", 1)
    half = int(count) // 2
    shell(f"(echo {half} {options}; tail -n +2 {file} | head -n {half}) > first-half.in")
    shell(f"(echo {half} {options}; tail -n {half} {file}) > second-half.in && sync")
    return ["first-half.in", "second-half.in"]


def ants() -> None:
    """Two one-thread runs at once, each on half the ants, show what two cores can do."""
    print_header(
        "Workload", "One thread", "Two threads", "Two halves", "Share of the halves' speed",
        "Exact, one thread", "Exact, two threads", "Times as fast", "Memory",
    )
    for workload in "ants-heavy", "ants-mixed", "ants-light":
        file = generate("workload", workload)
        halves = " & ".join(judge(workload, f"{half} --threads 1") for half in halves_of(file)) + "; wait"
        bounded = [judge(workload, f"{file} --threads {threads}") for threads in (1, 2)]
        piped = f"cat {file} | MAKESPAN_SPOOL=0 "
        exact = [judge(workload, f"- --threads {threads}") for threads in (1, 2)]
        if len({shell(command) for command in bounded + [piped + command for command in exact]}) > 1:
            sys.exit(f"{workload}: the answers differ")
        one, two, apart = medians_ms(*bounded, halves, turns=25)
        exact_one, exact_two = medians_ms(*(piped + command for command in exact), turns=15, runs=1)
        memory = max(peak_mb(bounded[1]), peak_mb(exact[1], piped))
        print_row(
            workload, f"{one:.1f} ms", f"{two:.1f} ms", f"{apart:.1f} ms",
            marked(f"{apart / two:.0%}", apart >= 0.9 * two), f"{exact_one:.0f} ms", f"{exact_two:.0f} ms",
            marked(f"{exact_one / exact_two:.2f}", exact_one >= 1.6 * exact_two),
            marked(f"{memory:.1f} MB", memory <= 16),
        )


def for_each_row(time_ms: float, file: str) -> float:
    return 1e6 * time_ms / int(shell(f"wc -l < {file}"))


def corners() -> None:
    print_header("Corner", "makespan", "For each row", "Against the baseline on", "Times as fast")
    for kind, names, usual, target in ("fleet", FLEET_CORNERS, "scheduler", 5), ("ants", ANT_CORNERS, "ants-light", 1):
        workloads = [f"{kind}-{name}" for name in names]
        usual_file, files = generate("workload", usual), [generate("corners", workload) for workload in workloads]
        usual_time, *times = medians_ms(baseline(usual, usual_file), *map(judge, workloads, files))
        for workload, file, time in zip(workloads, files, times):
            compare_answers(workload, file)
            row_ns = for_each_row(time, file)
            ratio = for_each_row(usual_time, usual_file) / row_ns
            print_row(workload, f"{time:.0f} ms", f"{row_ns:.1f} ns", usual, marked(f"{ratio:.1f}", ratio >= target))


def tables() -> None:
    print_header("Table", "10^5 rows", "10^6 rows", "Growth", "Share of `sort -n`'s time", "Memory")
    for name, arguments in TABLES.items():
        files = [generate("corners", f"table-{name}", rows) for rows in ("100000", "1000000")]
        commands = [f"../makespan {arguments} {file} --format csv" for file in files]
        small, large, sort = medians_ms(*commands, f"sort -n {files[1]}")
        memory = peak_mb(commands[1])
        print_row(
            name, f"{small:.0f} ms", f"{large:.0f} ms", marked(f"{large / small:.1f}", large <= 15 * small),
            marked(f"{large / sort:.2f}", large <= 2 * sort), marked(f"{memory:.0f} MB", memory < 200),
        )
    chance = random.Random(1)
    rows = (f"{chance.randint(1, 9)},{chance.randint(1, 100)},1e9\n" for _ in range(1000))
    (WORK / "runs.csv").write_text("weight,speed,count\n" + "".join(rows))
    solve, verify = medians_ms(
        "../makespan batch runs.csv --capacity 100 --length 100 -o runs.json", "../makespan verify runs.json runs.csv"
    )
    print(f"\n10^12 items in 1,000 rows: solved in {solve:.0f} ms, verified in {verify:.0f} ms.")


def priced_machines(rows: str) -> str:
    machines = generate("corners", "table-fleet", rows)
    shell(f"""awk '{{print $0 "," (NR > 1 ? NR % 97 + 1 : "price")}}' {machines} > priced-{machines}""")
    return f"priced-{machines}"


def extras() -> None:
    """Each is timed in turn with the same command without it, three times, as they take seconds."""
    files, items = (generate("corners", f"table-{name}", "1000000") for name in ("transfer", "batch"))
    transfer, batch = f"../makespan {TABLES['transfer']} {files}", f"../makespan {TABLES['batch']} {items}"
    fleet = f"../makespan fleet {priced_machines('1000000')} --tasks 1e9 --format csv"
    print_header("On 10^6 rows", "Without", "With", "Times as long", "Memory")
    for title, plain, extra, most in [
        ("`--order best`", f"{transfer} --format csv", f"{transfer} --format csv --order best", 5),
        ("`--order mixed`", f"{transfer} --format csv", f"{transfer} --format csv --order mixed", 5),
        ("`--reorder`", f"{batch} --format csv", f"{batch} --format csv --reorder", 5),
        ("`--window 256`", f"{batch} --format csv", f"{batch} --format csv --window 256", 5),
        ("`--minimize cost`", fleet, f"{fleet} --minimize cost --deadline 1e6", 5),
        ("`--latency 50ms --summary`", f"{transfer} --summary", f"{transfer} --summary --latency 50ms", 4),
    ]:
        without, time = medians_ms(plain, extra, turns=3, runs=1)
        memory = peak_mb(extra)
        print_row(
            title, f"{without:.0f} ms", f"{time:.0f} ms", marked(f"{time / without:.1f}", time < most * without),
            marked(f"{memory:.0f} MB", memory < 300),
        )


def checks() -> None:
    print_header("`verify` of", "10^5 rows", "10^6 rows", "Growth", "Memory")
    for table, arguments, extra in [
        ("transfer", TABLES["transfer"], ""), ("transfer", TABLES["transfer"], " --latency 50ms"),
        ("fleet", "fleet --tasks 1e9 --deadline 1e6", " --minimize cost"), ("batch", TABLES["batch"], ""),
        ("batch", TABLES["batch"], " --reorder"), ("batch", "split --machines 64", ""),
    ]:
        commands = []
        for rows in "100000", "1000000":
            file = priced_machines(rows) if table == "fleet" else generate("corners", f"table-{table}", rows)
            shell(f"../makespan {arguments}{extra} {file} -q -o {rows}.json && sync")
            commands.append(f"../makespan verify {rows}.json {file}")
        small, large = medians_ms(*commands, runs=1)
        print_row(
            f"`{arguments.split()[0]}{extra}`", f"{small:.0f} ms", f"{large:.0f} ms",
            marked(f"{large / small:.1f}", large <= 12 * small), f"{peak_mb(commands[1]):.0f} MB",
        )


if __name__ == "__main__":
    for part in contest, ants, corners, tables, extras, checks:
        if part.__name__ in sys.argv[2:] or len(sys.argv) == 2:
            part()
