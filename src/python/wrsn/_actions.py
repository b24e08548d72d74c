"""What a scheduler returns. A charger refills first if it could not otherwise get home."""

import math
import operator
from dataclasses import dataclass
from typing import Any, SupportsFloat

from ._errors import InputError
from ._view import Point, Sensor


@dataclass(frozen=True)
class Charge:
    """Drive to a sensor, given as itself or by index, and offer it the joules, or by default fill it.

    Unless the action is firm, the scheduler is asked again whenever a request arrives on the way.
    """

    sensor: Sensor | int
    joules: float | None = None
    firm: bool = False


@dataclass(frozen=True)
class Stay:
    """Drive to a point and charge from there: all sensors in range if the charger can, and otherwise the nearest."""

    point: Point
    seconds: float


@dataclass(frozen=True)
class Refill:
    """Drive to the sink and refill."""


@dataclass(frozen=True)
class Wait:
    """Stand for that long, or until there is a new request."""

    seconds: float = math.inf


Action = Charge | Stay | Refill | Wait


def write_action(action: object) -> dict[str, Any]:
    """The engine checks the values. This checks only that JSON can carry them."""
    try:
        match action:
            case Charge(sensor, joules, firm):
                index = sensor.index if isinstance(sensor, Sensor) else operator.index(sensor)
                amount = None if joules is None else _finite(joules)
                return {"type": "charge", "sensor": index, "joules": amount, "firm": bool(firm)}
            case Stay(point, seconds):
                return {"type": "stay", "point": [_finite(axis) for axis in point], "seconds": _finite(seconds)}
            case Refill():
                return {"type": "refill"}
            case Wait(seconds):
                return {"type": "wait", "seconds": None if seconds == math.inf else _finite(seconds)}
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{action!r} is not a valid action: {error}") from None
    raise InputError(f"a scheduler must return a Charge, Stay, Refill or Wait, not {action!r}")


def _finite(value: SupportsFloat) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{value} is not finite")
    return float(value)
