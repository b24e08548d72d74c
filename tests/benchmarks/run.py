#!/usr/bin/env python3
"""Times wrsn against ns-3 and SimPy on the beacon workload, and each protocol at three sizes. Prints Markdown tables.

On Debian the rivals need: apt-get install g++ libns3-dev libgsl-dev python3-simpy3. One that is missing is left out.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

# Grid side to rounds, so that every size runs for seconds.
BEACON = {14: 2000, 100: 100, 316: 10, 1000: 2}
SIMPY_DELIVERIES = 1_000_000


@dataclass(frozen=True)
class Run:
    report: dict[str, Any]
    wall_s: float
    peak_mb: float

    @property
    def run_s(self) -> float:
        return float(self.report.get("execution", self.report)["run_s"])

    @property
    def deliveries(self) -> int:
        return int(self.report["messages"]["delivered"] if "messages" in self.report else self.report["deliveries"])

    @property
    def millions_a_second(self) -> float:
        return self.deliveries / self.run_s / 1e6

    @property
    def setup_s(self) -> float:
        """For the rivals, all that is not the event loop."""
        return float(self.report["execution"]["setup_s"]) if "execution" in self.report else self.wall_s - self.run_s


def measure(command: list[str], limit_s: float) -> Run | None:
    """Runs a command that prints JSON. None if it is still going at the limit."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        timer = threading.Timer(limit_s, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start
        timer.cancel()
        if wall_s >= limit_s:
            return None
        output.seek(0)
        errors.seek(0)
        if status != 0:
            sys.exit(f"{' '.join(command)} failed: {errors.read().decode()}")
        report = json.load(output)
    peaks = [process["peak_memory_bytes"] / 1024 for process in report.get("execution", {}).get("processes", [])]
    return Run(report, wall_s, max([usage.ru_maxrss, *peaks]) / 1024)


class Bench:
    def __init__(self, scratch: Path, options: argparse.Namespace) -> None:
        self.scratch, self.repeats, self.limit_s = scratch, options.repeats, options.limit
        self.baseline = options.baseline
        self.wrsn_path = options.wrsn or str(scratch / "wrsn" / "wrsn")
        if not options.wrsn:
            subprocess.run(["dotnet", "build", "-c", "Release", str(ROOT / "src/Wrsn.Seed"), "-o", str(scratch / "wrsn")], check=True, stdout=sys.stderr)

    def wrsn(self, scenario: str, settings: dict[str, Any], *more: str) -> list[str]:
        sets = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
        trace = [] if "--trace" in more else ["--trace", "off"]
        return [self.wrsn_path, "run", scenario, *sets, *trace, *more, "--json", "--force", "--out", str(self.scratch / "run")]

    def beacon(self, side: int, *more: str, rounds: int | None = None) -> list[str]:
        return self.wrsn("beacon", {"sensors.grid.side": side, "protocol.rounds": rounds or BEACON[side]}, *more)

    def alternate(self, commands: dict[str, list[str]]) -> dict[str, list[Run]]:
        """Takes turns, so that a slow spell of the machine falls on all alike."""
        runs: dict[str, list[Run]] = {name: [] for name in commands}
        for _ in range(self.repeats):
            for name, command in commands.items():
                runs[name].append(measure(command, self.limit_s) or sys.exit(f"{name} took over {self.limit_s} s"))
        return runs

    def rivals(self) -> dict[str, Callable[[int], list[str]]]:
        found: dict[str, Callable[[int], list[str]]] = {}
        ns3 = str(self.scratch / "ns3")
        if succeeds(f"g++ -O2 -std=c++17 '{HERE}/beacon_ns3.cc' -o '{ns3}' -lns3-core -lns3-network"):
            found["ns-3"] = lambda side: [ns3, str(side), str(BEACON[side])]
        if succeeds("/usr/bin/python3 -c 'import simpy'"):
            found["SimPy"] = lambda side: ["/usr/bin/python3", str(HERE / "beacon_simpy.py"), str(side), str(max(1, SIMPY_DELIVERIES // (8 * side * side)))]
        return found


def succeeds(command: str) -> bool:
    worked = subprocess.run(command, shell=True, capture_output=True).returncode == 0
    if not worked:
        print(f"left out, because this failed: {command}", file=sys.stderr)
    return worked


def median(runs: list[Run], figure: str) -> float:
    return float(statistics.median(getattr(run, figure) for run in runs))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def beacon(bench: Bench, sides: list[int]) -> None:
    rivals = bench.rivals()
    heading("Sensors", "Program", "Million deliveries/s", "Against ns-3", "Set-up (s)", "Peak memory (MB)")
    for side in sides:
        commands = {"wrsn": bench.beacon(side)}
        if bench.baseline:
            commands["baseline"] = [bench.baseline, *commands["wrsn"][1:]]
        # A single round of a million sensors takes SimPy minutes.
        others = {name: command(side) for name, command in rivals.items() if (name, side) != ("SimPy", 1000)}
        runs = bench.alternate(commands | others)
        assert all(run.deliveries % (4 * (side - 1) * (2 * side - 1)) == 0 for each in runs.values() for run in each)
        for name, each in runs.items():
            speed = median(each, "millions_a_second")
            ratio = f"{speed / median(runs['ns-3'], 'millions_a_second'):.2f}" if "ns-3" in runs else ""
            row(f"{side * side:,}", name, f"{speed:.2f}", ratio, f"{median(each, 'setup_s'):.1f}", f"{median(each, 'peak_mb'):,.0f}")


def costs(bench: Bench) -> None:
    heading("Cost", "Measured")
    traced = bench.alternate({"off": bench.beacon(100), "full": bench.beacon(100, "--trace", "full")})
    row("A full trace at 10,000 sensors", ", ".join(
        f"{median(traced['full'], figure) / median(traced['off'], figure):.1f} times the untraced {name}" for name, figure in (("run_s", "run_s"), ("command", "wall_s"))))
    one, four = (measure(bench.beacon(1000, "--nodes", nodes, rounds=1), bench.limit_s) for nodes in "14")
    if one and four:
        row("A million sensors on 4 processes", f"{four.peak_mb:,.0f} MB for the largest, {four.peak_mb / one.peak_mb:.0%} of one process's {one.peak_mb:,.0f} MB")


def scaled(protocol: str, times: int) -> dict[str, Any]:
    """A preset with that many times the sensors. Its density, and the work for each sensor, stay as near as they can."""
    grow = math.sqrt(times)

    def field(count: int, side: float) -> dict[str, Any]:
        return {"sensors.count": count * times, "field.width": round(side * grow), "field.height": round(side * grow)}

    return {} if times == 1 else {
        "ames": field(200, 200) | {"vehicles.count": 10 * times, "sink.at": [round(200 * grow) + 100, round(200 * grow)], "protocol.tour_limit": round(2000 * grow)},
        # The paper's density cannot connect a large field, and one vehicle must still drive the tour and take all data.
        "mdg-eh": field(49, 120) | {"protocol.periods": 1, "protocol.tour_length": 110 * times, "vehicles.speed": grow, "radio.bit_rate": 250_000 * times},
        "jmdc": field(500, 160) | {"vehicles.count": 8 * times, "sensors.connected": "false"},
        "hmdg": field(100, 200) | {"vehicles.count": 5 * times, "sink.at": [round(200 * grow) + 100, round(100 * grow)]},
        "coverage": field(200, 1000) | {"targets.count": 10 * times},
    }[protocol]


def timed(command: list[str], limit_s: float) -> str:
    run = measure(command, limit_s)
    return f"{run.wall_s:.1f} s ({run.deliveries / 1e6:.2f})" if run else f"over {limit_s:.0f} s"


def protocols(bench: Bench, multiples: list[int]) -> None:
    heading("Protocol: time (million deliveries)", *(f"{times} times the sensors" for times in multiples))
    for protocol in ("ames", "mdg-eh", "jmdc", "hmdg", "coverage"):
        row(f"`{protocol}`", *(timed(bench.wrsn(protocol, scaled(protocol, times)), bench.limit_s) for times in multiples))


def large_scenarios(bench: Bench) -> None:
    heading("Scenario", "Time (million deliveries)")
    for name in ("ames-100000", "mdg-eh-5000"):
        row(f"`{name}.yaml`", timed(bench.wrsn(str(ROOT / "config/scenarios" / f"{name}.yaml"), {}), 300))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["beacon", "costs", "protocols", "large"], help="one part alone")
    parser.add_argument("--sides", type=int, nargs="+", choices=BEACON, default=list(BEACON), help="the beacon grids")
    parser.add_argument("--repeats", type=int, default=3, help="alternating runs behind each median")
    parser.add_argument("--limit", type=float, default=300, help="seconds after which a run is given up")
    parser.add_argument("--wrsn", help="a built wrsn, in place of building one")
    parser.add_argument("--baseline", help="another build of wrsn, to time beside it on the beacon grids")
    parser.add_argument("--times", type=int, nargs="+", default=[1, 10, 100], help="the multiples of each preset's sensors")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options)
        parts: dict[str, Callable[[], None]] = {"beacon": lambda: beacon(bench, options.sides), "costs": lambda: costs(bench), "protocols": lambda: protocols(bench, options.times), "large": lambda: large_scenarios(bench)}
        for name, part in parts.items():
            if options.only in (None, name):
                part()


if __name__ == "__main__":
    main()
