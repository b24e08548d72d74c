"""Measures the Python bridge: resets, decisions, simulated time and memory. Linux only.

Usage: python_speed.py [FILE...], where each file is a network for config/scenarios/connected-targets.yaml.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import wrsn
from wrsn.learning import Episodes

TARGETS = Path(__file__).resolve().parents[2] / "config/scenarios/connected-targets.yaml"


def cpu_seconds(episodes: Episodes) -> float:
    """Of both processes."""
    fields = Path(f"/proc/{episodes.pid}/stat").read_text().rpartition(")")[2].split()
    return time.process_time() + (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def resident_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def fresh_start() -> tuple[float, float]:
    """Wall and CPU seconds of a run that ends where the first decision would be."""
    def cpu() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    with tempfile.TemporaryDirectory() as folder:
        began, before = time.perf_counter(), cpu()
        command = [os.environ.get("WRSN", "wrsn"), "run", "on-demand", "--set=duration=120", "--trace=off"]
        subprocess.run([*command, "--out", folder], check=True, capture_output=True)
        return time.perf_counter() - began, cpu() - before


def resets() -> None:
    wall, cpu = (statistics.median(times) for times in zip(*(fresh_start() for _ in range(3))))
    print(f"fresh run to the first decision: {wall * 1e3:.0f} ms, {cpu * 1e3:.0f} ms of CPU")
    episodes = Episodes("on-demand")
    for batch in range(5):
        began, before = time.perf_counter(), cpu_seconds(episodes)
        for seed in range(200 * batch, 200 * (batch + 1)):
            episodes.reset(seed)
            episodes.observe()
        print(f"resets up to {seed + 1}: {(time.perf_counter() - began) * 5:.1f} ms, "
              f"{(cpu_seconds(episodes) - before) * 5:.1f} ms of CPU; "
              f"engine {resident_megabytes(episodes.pid):.0f} MB, Python {resident_megabytes(os.getpid()):.0f} MB")
    episodes.close()


def greedy(view: wrsn.View) -> wrsn.Action:
    weakest = min((sensor for sensor in view.sensors if sensor.is_alive), key=lambda sensor: sensor.time_left)
    return wrsn.Stay(weakest.position, max(60, weakest.deficit / view.world.vehicles.charge_power))


def play(name: str, episodes: Episodes, brief: bool = False) -> None:
    """After a warm-up, for three CPU seconds. Brief actions leave little but the cost of deciding."""
    for seconds in (2, 3):
        before, decisions, simulated = cpu_seconds(episodes), 0, 0.0
        while (used := cpu_seconds(episodes) - before) < seconds:
            view: wrsn.View | None = episodes.reset(1)
            while view is not None and not (brief and view.decision == 1000):
                episodes.observe()
                step = episodes.step(wrsn.Wait(1) if brief else greedy(view))
                view, decisions, simulated = step.after, decisions + 1, simulated + step.seconds
    print(f"{name}: {decisions / used:.0f} decisions and {simulated / used:.0f} simulated seconds for each CPU second")
    episodes.close()


if __name__ == "__main__":
    resets()
    play("preset, waits of 1 s", Episodes("on-demand"), brief=True)
    play("preset, greedy", Episodes("on-demand"))
    for file in sys.argv[1:]:
        for interval in (1, 10):
            settings = {"sensors.file": Path(file), "protocol.interval": interval}
            play(f"{Path(file).name}, greedy, batches every {interval} s", Episodes(TARGETS, settings))
