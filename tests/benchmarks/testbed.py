"""Hosts in network namespaces of their own, joined by a bridge. Nothing touches this machine's network."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def shell(command: str) -> None:
    subprocess.run(["sh", "-ec", command], check=True)


class Testbed:
    def __init__(self, hosts: int) -> None:
        self.prefix = f"wrsn{os.getpid()}"
        self.hosts = hosts
        self.relay: subprocess.Popen[bytes] | None = None

    @staticmethod
    def address(host: int) -> str:
        return f"10.77.0.{host + 1}"

    def on(self, host: int) -> list[str]:
        """The words that run a command on a host."""
        return ["ip", "netns", "exec", f"{self.prefix}-{host}"]

    def set_link(self, one: int, other: int, is_up: bool) -> None:
        """Loses all that either sends the other, as a dead cable would."""
        for here, there in ((one, other), (other, one)):
            entry = f"{self.address(there)} dev eth0"
            change = f"del {entry}" if is_up else f"replace {entry} lladdr 02:00:00:00:00:00 nud permanent"
            shell(f"ip -n {self.prefix}-{here} neighbour {change}")

    def delay(self, from_port: int, to_port: int, milliseconds: float) -> None:
        """Makes one port of host 0 lead to another, that much later each way."""
        relay = [sys.executable, str(Path(__file__).with_name("relay.py")), self.address(0)]
        self.relay = subprocess.Popen([*self.on(0), *relay, str(from_port), str(to_port), str(milliseconds)])

    def build(self) -> None:
        switch = f"{self.prefix}-switch"
        shell(f"ip netns add {switch}; ip -n {switch} link add bridge0 type bridge; ip -n {switch} link set bridge0 up")
        for host in range(self.hosts):
            name = f"{self.prefix}-{host}"
            shell(f"""
                ip netns add {name}
                ip -n {switch} link add port{host} type veth peer name eth0 netns {name}
                ip -n {switch} link set port{host} master bridge0 up
                ip -n {name} address add {self.address(host)}/24 dev eth0
                ip -n {name} link set eth0 up
                ip -n {name} link set lo up
            """)

    def remove(self) -> None:
        if self.relay:
            self.relay.kill()
        for name in [*map(str, range(self.hosts)), "switch"]:
            subprocess.run(["ip", "netns", "delete", f"{self.prefix}-{name}"], check=False)


@contextmanager
def testbed(hosts: int) -> Iterator[Testbed]:
    """Needs root and iproute2."""
    bed = Testbed(hosts)
    try:
        bed.build()
        yield bed
    finally:
        bed.remove()
