"""What a scheduler is shown. Quantities are in SI units."""

import math
from dataclasses import dataclass, fields
from typing import Any

Point = tuple[float, float]


@dataclass(frozen=True)
class Vehicles:
    """The scenario's keys under `vehicles`."""

    count: int
    speed: float
    battery: float
    move_cost: float
    charge_power: float
    charge_efficiency: float
    charge_range: float
    charge_falloff: float | None
    charge_all: bool
    refill_time: float


@dataclass(frozen=True)
class World:
    """What stays the same throughout a run."""

    seed: int
    duration: float
    field: tuple[float, float, float, float]  # x, y, width and height
    sink: Point
    targets: tuple[Point, ...]
    cutoff: float
    positions: tuple[Point, ...]
    capacities: tuple[float, ...]
    vehicles: Vehicles


@dataclass(slots=True)
class Sensor:
    """A sensor, as the sink expects it to be now."""

    index: int
    position: Point
    capacity: float
    energy: float
    drain: float
    time_left: float
    is_alive: bool
    is_taken: bool
    requested_at: float | None

    @property
    def deficit(self) -> float:
        return self.capacity - self.energy


@dataclass(frozen=True)
class Charger:
    """Another charger, as it will be once it has done what it was told."""

    index: int
    destination: Point
    sensor: int | None
    arrives_in: float
    free_in: float
    energy: float


@dataclass(frozen=True)
class View:
    """What the sink knows when a charger needs an action."""

    world: World
    decision: int
    time: float
    charger: int
    position: Point
    energy: float
    margin: float
    sensors: tuple[Sensor, ...]
    requests: tuple[Sensor, ...]
    others: tuple[Charger, ...]

    def seconds_to(self, point: Point) -> float:
        return math.dist(self.position, point) / self.world.vehicles.speed


def _point(pair: list[float]) -> Point:
    return float(pair[0]), float(pair[1])


def read_world(line: dict[str, Any]) -> World:
    fleet = line["vehicles"]
    x, y, width, height = line["field"]
    return World(
        seed=line["seed"],
        duration=line["duration"],
        field=(x, y, width, height),
        sink=_point(line["sink"]),
        targets=tuple(map(_point, line["targets"])),
        cutoff=line["cutoff"],
        positions=tuple(map(_point, line["positions"])),
        capacities=tuple(line["capacities"]),
        vehicles=Vehicles(*(fleet[key.name] for key in fields(Vehicles))),
    )


def read_view(line: dict[str, Any], world: World) -> View:
    columns = line["sensors"]
    time_left = [math.inf if seconds is None else seconds for seconds in columns["time_left"]]
    sensors = tuple(map(
        Sensor, range(len(time_left)), world.positions, world.capacities, columns["energy"], columns["drain"],
        time_left, columns["is_alive"], columns["is_taken"], columns["requested_at"]))
    others = tuple(
        Charger(other["index"], _point(other["destination"]), other["sensor"], other["arrives_in"], other["free_in"],
                other["energy"])
        for other in line["others"])
    return View(
        world, line["decision"], line["time"], line["charger"], _point(line["position"]), line["energy"],
        line["margin"], sensors, tuple(sensors[index] for index in line["requests"]), others)
