import importlib
import math
import os
import tempfile
import time
import unittest
from pathlib import Path

import wrsn

# Twenty sensors that one charger keeps alive for about an hour.
SMALL = {
    "sensors.count": 20, "field": {"width": 160, "height": 160}, "sensors.data_rate": 600, "protocol.interval": "1 min",
    "protocol.threshold": 0.8, "duration": "4 h",
}


def nearest(view):
    if not view.requests:
        return wrsn.Wait(60)
    return wrsn.Charge(min(view.requests, key=lambda sensor: math.dist(sensor.position, view.position)))


def needs(module):
    try:
        importlib.import_module(module)
    except ImportError:
        return unittest.skip(f"{module} cannot be imported")
    return lambda test: test


def result_of(run):
    return {key: value for key, value in run.summary.items() if key != "execution"}


def children(parent):
    """The ids of the processes that a process has started and not reaped."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == parent:
                found.append(int(stat.parent.name))
        except OSError:
            pass
    return found


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def wait_until(holds):
    """Only a hang takes this long, however loaded the machine."""
    deadline = time.monotonic() + 300
    while not holds():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)


class Case(unittest.TestCase):
    """Runs in an empty folder, and fails if it leaves a process behind."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        self.addCleanup(lambda: self.assertEqual([], children(os.getpid())))
        os.chdir(folder.name)
