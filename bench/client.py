"""Downloads queues from nginx on loopback with aria2c, and compares the times with the model's.

Usage: client.py MAKESPAN

aria2c holds the total rate and the number of files at a time. nginx holds each file's rate, since
a server's cap is what --file-rate usually stands for. A second table has aria2c hold both.
The latency is the one calibrated parameter, and comes from a queue that is not scored.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

KB, MB = 1000, 1000_000
BANDWIDTH, FILE_RATE, PARALLEL = 6 * MB, 2 * MB, 4
TIME_LIMIT = 180
QUEUES = {
    "24 files of 8 MB": [8 * MB] * 24,
    "16 files of 6 MB, then one of 50 MB": [6 * MB] * 16 + [50 * MB],
    "300 files of 100 to 400 kB": [(100 + index * 37 % 301) * KB for index in range(300)],
}
CALIBRATION = [200 * KB] * 20
CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    server {{
        listen 127.0.0.1:{port};
        location /nginx/ {{ alias files/; limit_rate {rate}; }}
        location /aria2c/ {{ alias files/; }}
    }}
}}
"""


@contextmanager
def serving(folder: Path) -> Iterator[int]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (folder / "nginx.conf").write_text(CONFIGURATION.format(port=port, rate=FILE_RATE))
    nginx = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin") or "nginx"
    server = subprocess.Popen([nginx, "-e", "stderr", "-p", folder, "-c", "nginx.conf"])
    try:
        # nginx writes this file once it holds the port.
        deadline = time.monotonic() + 10
        while not (folder / "nginx.pid").exists():
            if server.poll() is not None or time.monotonic() > deadline:
                sys.exit("nginx did not start")
            time.sleep(0.05)
        yield port
    finally:
        server.terminate()
        server.wait()


def measure(folder: Path, port: int, sizes: list[int], capper: str, parallel: int = PARALLEL) -> float:
    for index, size in enumerate(sizes):
        with open(folder / "files" / str(index), "wb") as file:
            file.truncate(size)
    addresses = "".join(f"http://127.0.0.1:{port}/{capper}/{index}\n" for index in range(len(sizes)))
    with tempfile.TemporaryDirectory(dir=folder) as target:
        command = [
            "aria2c", "--no-conf", "--quiet", "--no-proxy=127.0.0.1", "--input-file=-", f"--dir={target}",
            "--split=1", "--file-allocation=none", f"--max-concurrent-downloads={parallel}",
            f"--max-overall-download-limit={BANDWIDTH}",
            f"--max-download-limit={FILE_RATE if capper == 'aria2c' else 0}",
        ]
        began = time.monotonic()
        subprocess.run(command, input=addresses, text=True, check=True, timeout=TIME_LIMIT)
        seconds = time.monotonic() - began
        if sum(file.stat().st_size for file in Path(target).iterdir()) != sum(sizes):
            sys.exit("aria2c did not fetch every byte")
    return seconds


def predict(sizes: list[int], latency: float, parallel: int = PARALLEL) -> float:
    command = [
        sys.argv[1], "transfer", f"--bandwidth={BANDWIDTH}", f"--file-rate={FILE_RATE}", f"--parallel={parallel}",
        f"--latency={latency:.6f}", "--order=given", "--summary", "--format=json",
    ]
    table = "size\n" + "".join(f"{size}\n" for size in sizes)
    return float(json.loads(subprocess.check_output(command, input=table, text=True))["makespan"])


def main() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with tempfile.TemporaryDirectory() as name, serving(folder := Path(name)) as port:
        (folder / "files").mkdir()
        for capper in "nginx", "aria2c":
            spare = measure(folder, port, CALIBRATION, capper, 1) - predict(CALIBRATION, 0, 1)
            latency = max(spare, 0) / len(CALIBRATION)
            print(f"\n{capper} caps each file. The latency is {1000 * latency:.0f} ms, from 20 files of 200 kB in turn.\n")
            print("| Queue | Measured | makespan | Error | Bytes / bandwidth | Error |\n|---|--:|--:|--:|--:|--:|")
            for title, sizes in QUEUES.items():
                measured = measure(folder, port, sizes, capper)
                estimates = predict(sizes, latency), sum(sizes) / BANDWIDTH
                cells = "".join(f" {time:.1f} s | {time / measured - 1:+.1%} |" for time in estimates)
                print(f"| {title} | {measured:.1f} s |{cells}", flush=True)


if __name__ == "__main__":
    main()
