"""A thin client for the Wrsn emulator. It finds the command in the variable WRSN, or else on the path."""

from ._actions import Action, Charge, Refill, Stay, Wait
from ._commands import open, run, sweep
from ._errors import EngineError, Error, InputError, RunError
from ._results import Run, Sweep
from ._view import Charger, Sensor, Vehicles, View, World

__all__ = [
    "Action", "Charge", "Charger", "EngineError", "Error", "InputError", "Refill", "Run", "RunError", "Sensor", "Stay",
    "Sweep", "Vehicles", "View", "Wait", "World", "open", "run", "sweep",
]
