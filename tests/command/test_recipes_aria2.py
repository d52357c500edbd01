"""Pipes a plan into real aria2c, which fetches from a server on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

from support import Case, table


class Aria2(Case):
    def test_files_are_asked_for_in_the_order_of_the_list(self):
        asked = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                asked.append(self.path)
                self.send_response(200)
                self.send_header("Content-Length", "1")
                self.end_headers()
                self.wfile.write(b"x")

            def log_message(self, *_):
                pass

        server = HTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        site = f"http://127.0.0.1:{server.server_port}"
        self.write("queue.csv", table("url,size", [(f"{site}/{i}", size) for i, size in enumerate([9, 1, 700, 2, 500, 3, 4, 600])]))
        plan = "makespan transfer queue.csv --bandwidth 100 --parallel 2 --latency 2 --order best --format list"
        listed = self.succeeded(self.shell(plan)).split()
        self.assertNotEqual(listed, sorted(listed))
        # With one at a time, the server sees exactly the order in which aria2c starts them.
        self.succeeded(self.shell(f"set -o pipefail; {plan} | aria2c --no-conf --no-proxy=127.0.0.1 --quiet -j 1 -d got -i -"))
        self.assertEqual([site + path for path in asked], listed)
