"""Measures what an order saves with real aria2c and rclone, and prints a Markdown table.

Usage: orders.py MAKESPAN
A server on loopback plays the link: each request waits, and then all share one rate evenly.
"""

import json
import re
import subprocess
import sys
import tempfile
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

BANDWIDTH, PARALLEL, LATENCY, PIECE = 4_000_000, 4, 0.2, 20_000
SIZES = {f"small-{i}": 20_000 for i in range(200)} | {f"large-{i}": 6_000_000 for i in range(8)}


class Link(BaseHTTPRequestHandler):
    turn, free_at, has_limit = threading.Lock(), 0.0, True
    disable_nagle_algorithm = True

    def begin(self, size: int, kind: str) -> None:
        self.send_response(200)
        self.send_header("Content-Length", str(size))
        self.send_header("Content-Type", kind)
        self.end_headers()

    def do_HEAD(self) -> None:
        self.begin(SIZES[self.path[1:]], "application/octet-stream")

    def do_GET(self) -> None:
        if self.path == "/":
            index = "".join(f'<a href="{name}"></a>' for name in SIZES).encode()
            self.begin(len(index), "text/html")
            self.wfile.write(index)
            return
        time.sleep(LATENCY)
        self.do_HEAD()
        for _ in range(SIZES[self.path[1:]] // PIECE):
            # A piece's time is booked a little early, so that a late wake-up wastes none of the link.
            with Link.turn:
                due = Link.free_at = max(Link.free_at, time.monotonic() - 0.002) + Link.has_limit * PIECE / BANDWIDTH
            time.sleep(max(due - time.monotonic(), 0))
            self.wfile.write(bytes(PIECE))

    def log_message(self, format: str, *args: object) -> None:
        pass


def plan(order: str, form: str) -> str:
    command = [sys.argv[1], "transfer", f"--bandwidth={BANDWIDTH}", f"--parallel={PARALLEL}", f"--latency={LATENCY}"]
    table = "name,size\n" + "".join(f"{name},{size}\n" for name, size in SIZES.items())
    return subprocess.check_output([*command, f"--order={order}", f"--format={form}"], input=table, text=True)


def measure(command: list[str], given: str = "") -> float:
    with tempfile.TemporaryDirectory() as target:
        began = time.monotonic()
        subprocess.run(command, input=given, cwd=target, text=True, check=True, timeout=180)
        seconds = time.monotonic() - began
        if {file.name: file.stat().st_size for file in Path(target).iterdir()} != SIZES:
            sys.exit(f"{command[0]} did not fetch every byte")
    return seconds


def with_aria2c(site: str, order: str) -> float:
    addresses = "".join(f"{site}/{name}\n" for name in plan(order, "list").split())
    options = "--no-conf --quiet --no-proxy=127.0.0.1 --input-file=- --split=1 --file-allocation=none"
    return measure(["aria2c", *options.split(), f"--max-concurrent-downloads={PARALLEL}"], addresses)


def with_rclone(site: str, order: str) -> float:
    advice = re.search(r"--order-by\s+(\S+)", plan(order, "text"))
    options = f"--config= --quiet --http-url={site} --transfers={PARALLEL} --check-first"
    limit = [] if Link.has_limit else [f"--bwlimit={BANDWIDTH}B"]
    return measure(["rclone", "copy", *options.split(), *limit, f"--order-by={advice[1] if advice else 'size'}", ":http:", "."])


def main() -> None:
    ThreadingHTTPServer.request_queue_size = 64
    with ThreadingHTTPServer(("127.0.0.1", 0), Link) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        print("\n| Client | Order | Planned | Measured | Saved |\n|---|---|--:|--:|--:|")
        for title, fetch, better, Link.has_limit in [
            ("aria2c", with_aria2c, "best", True),
            ("rclone", with_rclone, "mixed", True),
            ("rclone, holding the rate itself", with_rclone, "mixed", False),
        ]:
            times = {order: fetch(f"http://127.0.0.1:{server.server_port}", order) for order in ("smallest", better)}
            for order, seconds in times.items():
                saved = f"{1 - seconds / times['smallest']:.0%}" if order == better else ""
                planned = json.loads(plan(order, "json"))["makespan"]
                print(f"| {title} | `{order}` | {planned:.1f} s | {seconds:.1f} s | {saved} |", flush=True)
        server.shutdown()


if __name__ == "__main__":
    main()
