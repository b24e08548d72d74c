#!/usr/bin/env python3
"""Compares the IEEE 802.15.4 channel with ns-3's lr-wpan in results and speed. Prints Markdown tables.

On Debian ns-3 needs: apt-get install g++ libns3-dev libgsl-dev. Without it only the last table is printed.
"""

import argparse
import math
import tempfile
from dataclasses import dataclass
from pathlib import Path

from run import HERE, Bench, Run, heading, median, row, succeeds

LIBRARIES = ("core", "network", "lr-wpan", "spectrum", "propagation", "mobility")


@dataclass(frozen=True)
class Workload:
    """Senders on a circle round a sink, or broadcasts in a square grid with that many to a side."""

    variant: str
    count: int
    metres: float
    rate: float
    span_s: float
    payload: int

    def on_ns3(self, program: Path) -> list[str]:
        return [str(word) for word in (
            program, self.variant, self.count, self.metres, self.rate, self.span_s, self.payload, 1)]

    def on_wrsn(self, bench: Bench) -> list[str]:
        settings = {
            "protocol": f"{{variant: {self.variant}, rate: {self.rate}, span: {self.span_s}, payload: {self.payload}}}",
            "checkpoint.every": "1 h",
        }
        if self.variant == "broadcast":
            return bench.wrsn("traffic", settings | {"sensors.grid": f"{{side: {self.count}, spacing: {self.metres}}}"})
        angles = [2 * math.pi * sender / self.count for sender in range(self.count)]
        circle = bench.scratch / "circle.csv"
        circle.write_text("x,y\n" + "".join(
            f"{self.metres * math.cos(angle):.6f},{self.metres * math.sin(angle):.6f}\n" for angle in angles))
        return bench.wrsn("traffic", settings | {"sensors.file": str(circle), "sink.at": "[0, 0]"})


def grid(side: int, span_s: float, rate: float = 1) -> Workload:
    return Workload("broadcast", side, 60, rate, span_s, 32)


def metric(runs: list[Run], name: str) -> float:
    return float(runs[0].report["metrics"][name])


def microseconds_a_frame(runs: list[Run]) -> float:
    return 1e6 * median(runs, "run_s") / (metric(runs, "packets") * metric(runs, "frames_per_packet"))


def results(bench: Bench, ns3: Path) -> None:
    heading("Wrsn / ns-3", "Delivered", "Access failures", "Delay (ms)", "Frames per packet")
    for name, radius, rate in (("star", 10, 10), ("star", 10, 30), ("hidden", 85, 10), ("hidden", 85, 20)):
        load = Workload("sink", 10, radius, rate, 600 / rate, 50)
        both = bench.alternate({"wrsn": load.on_wrsn(bench), "ns-3": load.on_ns3(ns3)}).values()
        columns = (("delivery_ratio", 1), ("access_failure_ratio", 1), ("mean_delay_s", 1e3), ("frames_per_packet", 1))
        row(f"{name}, 10 at {rate}/s",
            *(" / ".join(f"{scale * metric(runs, key):.3f}" for runs in both) for key, scale in columns))


def speed(bench: Bench, ns3: Path) -> None:
    heading("Grid of 1,024", "Receptions, Wrsn / ns-3", "Wrsn (µs a frame)", "ns-3 (µs a frame)", "Ratio")
    for load in (grid(32, 4), grid(32, 20), grid(32, 1, rate=10)):
        wrsn, rival = bench.alternate({"wrsn": load.on_wrsn(bench), "ns-3": load.on_ns3(ns3)}).values()
        row(f"{load.rate}/s for {load.span_s} s",
            " / ".join(f"{metric(runs, 'receptions_per_packet'):.2f}" for runs in (wrsn, rival)),
            f"{microseconds_a_frame(wrsn):.1f}",
            f"{microseconds_a_frame(rival):.0f}",
            f"{median(rival, 'run_s') / median(wrsn, 'run_s'):.0f}")


def scaling(bench: Bench) -> None:
    """Both sizes send about 500,000 frames, so that compiling the code weighs as little on each."""
    heading("Sensors", "µs a frame", "Against the smaller", "Peak memory (MB)")
    loads = {"1,024": grid(32, 488), "99,856": grid(316, 5)}
    runs = bench.alternate({name: load.on_wrsn(bench) for name, load in loads.items()})
    for name, own in runs.items():
        cost = microseconds_a_frame(own)
        row(name, f"{cost:.1f}", f"{cost / microseconds_a_frame(runs['1,024']):.2f}", f"{median(own, 'peak_mb'):.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["results", "speed", "scaling"], help="one table alone")
    parser.add_argument("--repeats", type=int, default=3, help="alternating runs behind each median")
    parser.add_argument("--limit", type=float, default=300, help="seconds after which a run is given up")
    parser.add_argument("--wrsn", help="a built wrsn, in place of building one")
    parser.set_defaults(baseline=None)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options)
        ns3 = Path(scratch) / "csma_ns3"
        links = " ".join(f"-lns3-{library}" for library in LIBRARIES)
        if options.only != "scaling" and succeeds(f"g++ -O2 -std=c++17 '{HERE}/csma_ns3.cc' -o '{ns3}' {links}"):
            if options.only in (None, "results"):
                results(bench, ns3)
            if options.only in (None, "speed"):
                speed(bench, ns3)
        if options.only in (None, "scaling"):
            scaling(bench)


if __name__ == "__main__":
    main()
