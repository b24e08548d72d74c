"""Episodes of `on-demand` as arrays, with NumPy alone. The Gymnasium and PettingZoo environments wrap this."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._actions import Action, Charge, Refill, Stay, Wait
from ._engine import Engine, Summary
from ._errors import InputError, RunError
from ._settings import PathLike, Settings, overrides
from ._view import View, World

CHARGER_FEATURES = ("x", "y", "energy", "busy")
SENSOR_FEATURES = ("x", "y", "distance", "energy", "drain", "time_left", "asking", "available")


@dataclass(frozen=True)
class Step:
    """From one decision to the next. At the end of an episode `after` is None and there is a `summary`."""

    before: View
    action: Action
    seconds: float
    after: View | None
    summary: Summary | None

    @property
    def died(self) -> bool:
        return self.summary is not None and not self.summary["metrics"]["survived"]


def hours_lived(step: Step) -> float:
    """The default reward. It adds up to the lifetime, counted from the first decision."""
    return step.seconds / 3600


class Episodes:
    """One wrsn process that runs a scenario again and again.

    With `actions="discrete"`, an action is a sensor's index to fill it, the number of sensors to refill, or one more to
    wait for `wait` seconds or a request. With "stay" it is x, y and the length of the stay, each from 0 to 1.
    """

    def __init__(
        self, scenario: PathLike = "on-demand", set: Settings | None = None, actions: str = "discrete",
        wait: float = 600.0,
    ) -> None:
        if actions not in ("discrete", "stay"):
            raise InputError(f"actions: choose discrete or stay, not {actions!r}")
        if not wait >= 0:
            raise InputError(f"wait: must be zero seconds or more, not {wait}")
        self.is_discrete = actions == "discrete"
        self._scenario = scenario
        self._settings = {**(set or {}), "protocol.stop_at_death": True}
        self._wait = wait
        self._view: View | None = None
        self._engine = Engine()
        try:
            self.world: World = self._engine.describe(scenario, overrides(self._settings))
            if self.world.vehicles.count == 0:
                raise InputError("vehicles.count: there must be a charger to schedule")
        except BaseException:
            self.close()
            raise

    @property
    def pid(self) -> int:
        return self._engine.pid

    @property
    def view(self) -> View:
        """What the last decision was shown."""
        if self._view is None:
            raise RunError("no episode has begun; call reset")
        return self._view

    @property
    def observation_size(self) -> int:
        return 1 + len(CHARGER_FEATURES) * self.world.vehicles.count + len(SENSOR_FEATURES) * len(self.world.positions)

    @property
    def action_count(self) -> int:
        return len(self.world.positions) + 2

    def close(self) -> None:
        self._engine.close()

    def reset(self, seed: int, out: PathLike | None = None) -> View:
        """Begins an episode, recorded in the folder `out` if given. A seed in `set` wins over this one."""
        if not self._engine.is_open:
            self._engine = Engine()
        first = self._engine.start(self._scenario, overrides({"seed": seed, **self._settings}), out)
        if not isinstance(first, View):
            cause = f"with seed {first['seed']} the run ended at {first['end_s']} s, before any decision."
            raise RunError(" ".join([cause, *first["notices"]]))
        self._view = first
        self.world = first.world
        return first

    def step(self, action: Any) -> Step:
        """Takes an action of this space, or a Charge, Stay, Refill or Wait."""
        before = self.view
        if not self._engine.is_running:
            raise RunError("the episode is over; call reset")
        chosen = action if isinstance(action, (Charge, Stay, Refill, Wait)) else self._decode(action)
        turn = self._engine.act(chosen)
        if isinstance(turn, View):
            self._view = turn
            return Step(before, chosen, turn.time - before.time, turn, None)
        return Step(before, chosen, max(0.0, turn["metrics"]["lifetime_s"] - before.time), None, turn)

    def mask(self) -> NDArray[np.int8]:
        """1 for each discrete action that is of use: a live sensor that no other charger has, refill, and wait."""
        return np.array([sensor.is_alive and not sensor.is_taken for sensor in self.view.sensors] + [1, 1], np.int8)

    def observe(self, charger: int | None = None) -> NDArray[np.float32]:
        """The time, a row for each charger from this one on, and a row for each sensor, all from 0 to 1."""
        view = self.view
        charger = view.charger if charger is None else charger
        chargers = np.roll(self._charger_rows(), -charger, axis=0)
        parts = (np.array([view.time / self.world.duration]), chargers.ravel(), self.sensor_rows(charger).ravel())
        return np.asarray(np.concatenate(parts).clip(0, 1), np.float32)

    def sensor_rows(self, charger: int | None = None) -> NDArray[np.float64]:
        """The SENSOR_FEATURES of each sensor, as that charger sees them."""
        view, world = self.view, self.world
        here = next((other.destination for other in view.others if other.index == charger), view.position)
        positions = np.array(world.positions)
        energy, drain, time_left, asking, available = np.array([
            (sensor.energy, sensor.drain, sensor.time_left, sensor.requested_at is not None,
             sensor.is_alive and not sensor.is_taken)
            for sensor in view.sensors]).T
        corner, size = self._frame()
        rows: NDArray[np.float64] = np.column_stack((
            (positions - corner) / size,
            np.hypot(*(positions - here).T) / np.hypot(*size),
            (energy - world.cutoff) / (np.array(world.capacities) - world.cutoff),
            drain / (drain + world.vehicles.charge_power),
            self._squash(time_left),
            asking,
            available))
        return rows.clip(0, 1)

    def _charger_rows(self) -> NDArray[np.float64]:
        """A charger that has fallen silent has a row of zeros."""
        view, battery = self.view, self.world.vehicles.battery
        corner, size = self._frame()
        rows = np.zeros((self.world.vehicles.count, len(CHARGER_FEATURES)))
        rows[view.charger] = (*((view.position - corner) / size), view.energy / battery, 0)
        for other in view.others:
            place = (other.destination - corner) / size
            rows[other.index] = (*place, other.energy / battery, self._squash(other.free_in))
        return rows

    def _frame(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The corner and size of the rectangle round the field and the sink."""
        x, y, width, height = self.world.field
        corner = np.minimum((x, y), self.world.sink)
        return corner, np.maximum(np.maximum((x + width, y + height), self.world.sink) - corner, 1e-9)

    def _fill_seconds(self) -> float:
        return (max(self.world.capacities) - self.world.cutoff) / self.world.vehicles.charge_power

    def _squash(self, seconds: Any) -> Any:
        """From 0 to 1, and one half at the time that it takes to fill a battery."""
        return 1 - self._fill_seconds() / (seconds + self._fill_seconds())

    def _decode(self, action: Any) -> Action:
        given = np.asarray(action)
        if self.is_discrete:
            if given.size != 1 or given.dtype.kind not in "iu" or not 0 <= given.item() < self.action_count:
                raise InputError(f"an action is a whole number from 0 to {self.action_count - 1}, not {action!r}")
            beyond = given.item() - len(self.world.positions)
            return Charge(given.item(), firm=True) if beyond < 0 else Refill() if beyond == 0 else Wait(self._wait)

        if given.shape != (3,) or given.dtype.kind not in "iuf" or not np.isfinite(given).all():
            raise InputError(f"an action is three numbers from 0 to 1, not {action!r}")
        shares = given.astype(float).clip(0, 1)
        corner, size = self._frame()
        x, y = corner + shares[:2] * size
        return Stay((x, y), shares[2] * self._fill_seconds())


Reward = Callable[[Step], float]
