"""A real server on loopback."""

import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


@contextmanager
def serving(location, *options, workers=1):
    port = free_port()
    command = [
        sys.executable,
        "-m",
        "tui",
        "--db",
        str(location),
        "--lang",
        "en",
        "serve",
        *options,
    ]
    with subprocess.Popen([*command, "--port", str(port), "--workers", str(workers)]) as server:
        try:
            for _try in range(600):
                with suppress(OSError), socket.create_connection(("127.0.0.1", port), 30) as probe:
                    probe.sendall(b"GET / HTTP/1.0\r\n\r\n")
                    if probe.recv(1):
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()
