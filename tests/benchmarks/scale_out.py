#!/usr/bin/env python3
"""What a second machine gains, with each of two cores standing in for a machine. Prints a Markdown table.

Times the event loop three ways: the whole network on one core, two unrelated networks of half the size on a core each
(the ceiling), and the whole network as a cluster of two processes on a core each.
"""

import argparse
import json
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from statistics import median
from typing import Any

from testbed import Testbed, testbed

PORT, DELAYED_PORT = 4053, 4054


def beacon(sensors: int) -> list[str]:
    return [f"sensors.grid.side={round(sensors ** 0.5)}", f"protocol.rounds={max(2, 3_000_000 // sensors)}"]


def jmdc(sensors: int) -> list[str]:
    return [f"sensors.count={sensors}", f"field.width={sensors * 0.16}", "field.height=320",
            f"vehicles.count={sensors * 16 // 1000}", "protocol.cycles=1", "protocol.rounds=200"]


def ames(sensors: int) -> list[str]:
    side = round((sensors * 200) ** 0.5)
    return [f"sensors.count={sensors}", f"field.width={side}", f"field.height={side}",
            f"sink.at=[{side + 100}, {side}]", f"vehicles.count={sensors // 200}", "vehicles.speed=2",
            "protocol.tour_limit=4 h", "protocol.round_length=6 h"]


WORKLOADS: dict[str, tuple[Callable[[int], list[str]], int]] = {
    "beacon": (beacon, 100_000), "jmdc": (jmdc, 4_000), "ames": (ames, 100_000)}


def free_address() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{probe.getsockname()[1]}"


def measure(wrsn: str, name: str, sensors: int, bed: Testbed | None) -> dict[str, float]:
    def on_core(core: int, *words: str) -> subprocess.Popen[bytes]:
        command = [*(bed.on(core) if bed else []), "taskset", "-c", str(core), wrsn, *words]
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)

    def summary(process: subprocess.Popen[bytes]) -> dict[str, Any]:
        return dict(json.loads(process.communicate()[0]))

    with tempfile.TemporaryDirectory() as folder:
        def run(core: int, size: int, *more: str) -> subprocess.Popen[bytes]:
            # A half has the whole's rounds.
            settings = WORKLOADS[name][0](size) + [pair for pair in WORKLOADS[name][0](sensors) if ".rounds" in pair]
            sets = [word for pair in [*settings, "checkpoint.every=1 h"] for word in ("--set", pair)]
            output = ["--trace", "off", "--json", "--force", "--out", f"{folder}/{core}"]
            return on_core(core, "run", name, *sets, *output, *more)

        alone = summary(run(0, sensors))
        halves = [summary(process) for process in [run(0, sensors // 2), run(1, sensors // 2)]]
        address = f"{bed.address(0)}:{DELAYED_PORT}" if bed else free_address()
        listen = [f"{bed.address(0)}:{PORT}", "--advertise", address] if bed else [address]
        worker = on_core(1, "node", "--join", address, "--insecure")
        cluster = summary(run(0, sensors, "--nodes", "2", "--listen", *listen, "--insecure"))
        worker.communicate()

    execution = cluster["execution"]
    if cluster["fingerprint"] != alone["fingerprint"] or execution["nodes"] != 2:
        sys.exit("the cluster gave another result, or lost its worker")
    seconds = alone["execution"]["run_s"]
    return {
        "Windows": alone["execution"]["windows"],
        "Rounds": execution["rounds"],
        "One core (s)": seconds,
        "Two (s)": execution["run_s"],
        "Of which waiting (s)": execution["barrier_wait_s"],
        "Speed-up": seconds / execution["run_s"],
        "Ceiling": seconds / max(half["execution"]["run_s"] for half in halves),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wrsn", help="the built command")
    parser.add_argument("--only", nargs="+", choices=WORKLOADS, default=list(WORKLOADS), help="the workloads")
    parser.add_argument("--sensors", type=int, help="in place of each workload's own size")
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
    parser.add_argument("--delay", type=float, help="milliseconds added each way, in network namespaces; needs root")
    options = parser.parse_args()
    with nullcontext() if options.delay is None else testbed(2) as bed:
        if bed:
            bed.delay(DELAYED_PORT, PORT, options.delay)
        for index, name in enumerate(options.only):
            sensors = options.sensors or WORKLOADS[name][1]
            runs = [measure(options.wrsn, name, sensors, bed) for _ in range(options.repeats)]
            if index == 0:
                print(f"| Workload | {' | '.join(runs[0])} |\n|---|{'--:|' * len(runs[0])}")
            cells = (f"{median(run[key] for run in runs):,.2f}".removesuffix(".00") for key in runs[0])
            print(f"| `{name}`, {sensors:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
