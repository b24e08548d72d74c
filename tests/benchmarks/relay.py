#!/usr/bin/env python3
"""Passes TCP connections on with a delay each way, for kernels without netem.

usage: relay.py HOST FROM_PORT TO_PORT MS
"""

import queue
import socket
import sys
import threading
import time
from contextlib import suppress


def forward(source: socket.socket, target: socket.socket, delay_s: float) -> None:
    under_way: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()

    def read() -> None:
        with suppress(OSError):
            while data := source.recv(1 << 20):
                under_way.put((time.monotonic() + delay_s, data))
        under_way.put((0, b""))

    def write() -> None:
        with suppress(OSError):
            for due, data in iter(under_way.get, (0, b"")):
                time.sleep(max(0, due - time.monotonic()))
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)

    target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for work in (read, write):
        threading.Thread(target=work, daemon=True).start()


def main(host: str, from_port: str, to_port: str, milliseconds: str) -> None:
    with socket.create_server((host, int(from_port))) as server:
        while True:
            near = server.accept()[0]
            try:
                far = socket.create_connection((host, int(to_port)))
            except OSError:
                near.close()
                continue
            forward(near, far, float(milliseconds) / 1000)
            forward(far, near, float(milliseconds) / 1000)


if __name__ == "__main__":
    main(*sys.argv[1:])
