#!/usr/bin/env python3
"""Kills, stops, pauses and cuts off the processes of running clusters at random, and compares each result with an
unbroken run's. Needs root and iproute2: the seed node and three workers each get a network namespace.
"""

import argparse
import json
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from testbed import Testbed, testbed

HOSTS = 4
GRACE_S = 3
LONGEST_RUN_S = 1200
SCENARIOS = {
    "beacon": ["sensors.grid.side=40", "protocol.rounds=60"],
    "ames": ["sensors.count=600", "field.width=600", "sink.at=[300,100]", "faults=[{loss: 10 %}]"],
    "jmdc": ["sensors.count=120", "field.width=80", "field.height=80", "vehicles.count=2", "protocol.cycles=1"],
}


class Soak:
    """One run, on a cluster whose dead processes are started again. Host 0 is the seed node."""

    def __init__(self, wrsn: str, bed: Testbed, folder: Path, draw: random.Random) -> None:
        self.wrsn = wrsn
        self.bed = bed
        self.folder = folder
        self.draw = draw
        self.processes: dict[int, subprocess.Popen[bytes]] = {}
        self.repairs: list[tuple[float, Callable[[], None]]] = []
        self.struck: set[int] = set()
        self.seed_was_signalled = False
        self.listen = f"{bed.address(0)}:4053"

    def start(self, host: int, *words: str) -> None:
        with open(f"{self.folder}-{host}.log", "ab") as log:
            command = [*self.bed.on(host), self.wrsn, *words, "--insecure"]
            self.processes[host] = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=log)

    def start_seed(self, *words: str) -> None:
        self.seed_was_signalled = False
        nodes = self.draw.randint(2, HOSTS)
        self.start(0, *words, "--nodes", str(nodes), "--listen", self.listen, "--grace", str(GRACE_S))

    @property
    def is_finished(self) -> bool:
        return (self.folder / "summary.json").exists()

    def logged(self, text: str) -> int:
        log = self.folder / "run.log"
        return log.read_text().count(text) if log.exists() else 0

    def tend(self, until: Callable[[], bool]) -> None:
        """Ends faults when they are due, and starts again what has exited."""
        deadline = time.monotonic() + LONGEST_RUN_S
        while not until() and not self.is_finished:
            if time.monotonic() > deadline:
                sys.exit(f"{self.folder} hangs")
            for repair in [repair for repair in self.repairs if repair[0] <= time.monotonic()]:
                self.repairs.remove(repair)
                repair[1]()
            for host in range(HOSTS):
                if host not in self.struck and (host not in self.processes or self.processes[host].poll() is not None):
                    self.restart(host)
            time.sleep(0.005)

    def restart(self, host: int) -> None:
        if host > 0:
            self.start(host, "node", "--join", self.listen)
        elif self.seed_was_signalled:
            self.start_seed("resume", str(self.folder))
        elif not self.is_finished:
            sys.exit(f"the seed node stopped by itself; see {self.folder}-0.log")

    def wait(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        self.tend(lambda: time.monotonic() > end)

    def send(self, hosts: list[int], number: signal.Signals) -> None:
        for host in hosts:
            self.processes[host].send_signal(number)
        self.seed_was_signalled |= 0 in hosts and number in (signal.SIGKILL, signal.SIGTERM)

    def hold(self, hosts: list[int], repair: Callable[[], None]) -> None:
        """Keeps other faults off these hosts for a while, within the grace period or beyond it."""
        def release() -> None:
            repair()
            self.struck -= set(hosts)

        self.struck |= set(hosts)
        self.repairs.append((time.monotonic() + self.draw.choice([0.3, 1.1, GRACE_S + 2, GRACE_S + 5]), release))

    def strike(self) -> str:
        self.tend(lambda: len(self.struck) <= 1)
        free = [host for host in range(HOSTS) if host not in self.struck]
        one, other = self.draw.sample(free, 2)
        kind = self.draw.choice(["kill", "kill", "stop", "pause", "pause", "cut off", "cut a link"])
        hosts = free if kind in ("stop", "pause") and self.draw.random() < 0.2 else [one]
        if kind in ("kill", "stop"):
            self.send(hosts, signal.SIGKILL if kind == "kill" else signal.SIGTERM)
            self.hold(hosts, lambda: None)
        elif kind == "pause":
            self.send(hosts, signal.SIGSTOP)
            self.hold(hosts, lambda: self.send(hosts, signal.SIGCONT))
        else:
            peers = [other] if kind == "cut a link" else [host for host in free if host != one]

            def set_links(is_up: bool) -> None:
                for peer in peers:
                    self.bed.set_link(one, peer, is_up)

            set_links(False)
            self.hold([one], lambda: set_links(True))
        return kind + (" all" if len(hosts) > 1 else " the seed node" if one == 0 else " a worker")

    def await_moment(self) -> str:
        moment = self.draw.choice(["any time", "a checkpoint", "just after the last fault"])
        if moment == "a checkpoint":
            taken = self.logged("Took a checkpoint")
            self.tend(lambda: self.logged("Took a checkpoint") > taken)
        else:
            self.wait(self.draw.uniform(0, 3 if moment == "any time" else 0.8))
        return moment

    def close(self) -> None:
        for _, repair in self.repairs:
            repair()
        for process in self.processes.values():
            process.kill()
            process.wait()


def result_of(folder: Path) -> tuple[dict[str, Any], bytes]:
    summary = json.loads((folder / "summary.json").read_text())
    del summary["execution"]
    return summary, (folder / "devices.csv").read_bytes()


def soak(wrsn: str, bed: Testbed, scratch: Path, name: str, faults: int, draw: random.Random) -> None:
    settings = [word for pair in [*SCENARIOS[name], "checkpoint.every=0.5 s"] for word in ("--set", pair)]
    run = ["run", name, *settings, "--trace", "off", "--out"]
    subprocess.run([wrsn, *run, str(scratch / name)], check=True, capture_output=True)
    expected = result_of(scratch / name)
    kinds: Counter[str] = Counter()
    moments: Counter[str] = Counter()
    runs = recoveries = 0
    while kinds.total() < faults:
        runs += 1
        cluster = Soak(wrsn, bed, scratch / f"{name}-{runs}", draw)
        try:
            cluster.start_seed(*run, str(cluster.folder))
            cluster.tend(lambda: cluster.logged("Running on") > 0)
            while kinds.total() < faults and (moment := cluster.await_moment()) and not cluster.is_finished:
                kinds[cluster.strike()] += 1
                moments[moment] += 1
            cluster.tend(lambda: False)
        finally:
            cluster.close()
        recoveries += cluster.logged("Recovering from")
        if result_of(cluster.folder) != expected:
            sys.exit(f"{cluster.folder} differs from the unbroken run")
    print(f"{name}: {faults} faults and {recoveries} recoveries in {runs} runs, each {expected[0]['fingerprint']}")
    print(f"  {dict(sorted(kinds.items()))}\n  {dict(moments)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wrsn", help="the built command")
    parser.add_argument("--only", nargs="+", choices=SCENARIOS, default=list(SCENARIOS), help="the protocols")
    parser.add_argument("--faults", type=int, default=70, help="for each protocol")
    parser.add_argument("--seed", type=int, default=1, help="of the faults")
    options = parser.parse_args()

    # It is left behind, with every process's log.
    scratch = Path(tempfile.mkdtemp(prefix="wrsn-soak-"))
    with testbed(HOSTS) as bed:
        for name in options.only:
            soak(options.wrsn, bed, scratch, name, options.faults, random.Random(f"{name} {options.seed}"))


if __name__ == "__main__":
    main()
