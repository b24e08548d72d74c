"""The environments. Importing this registers wrsn/Charging-v0 with Gymnasium."""

from typing import TYPE_CHECKING, Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from . import _spaces
from ._errors import InputError
from ._settings import PathLike, Settings
from ._view import View
from .learning import Episodes, Reward, hours_lived

if TYPE_CHECKING:
    from ._fleet import FleetEnv

Observation = NDArray[np.float32]


class ChargingEnv(gymnasium.Env):
    """One charger. An episode is terminated when the network dies, and truncated at the scenario's duration."""

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self, scenario: PathLike = "on-demand", set: Settings | None = None, actions: str = "discrete",
        reward: Reward = hours_lived, wait: float = 600.0, render_mode: None = None,
    ) -> None:
        self.episodes = Episodes(scenario, set, actions, wait)
        if self.episodes.world.vehicles.count != 1:
            self.episodes.close()
            raise InputError("vehicles.count: this environment has one charger; wrsn.gym.fleet_env has several")
        self.observation_space = _spaces.observation_space(self.episodes)
        self.action_space = _spaces.action_space(self.episodes)
        self.render_mode = render_mode
        self._reward = reward

    @property
    def view(self) -> View:
        return self.episodes.view

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None,
    ) -> tuple[Observation, dict[str, Any]]:
        """The seed is the scenario's. The option "out" names a folder to record the episode in."""
        super().reset(seed=seed)
        drawn = int(self.np_random.integers(_spaces.SEEDS))
        self.episodes.reset(drawn if seed is None else seed, (options or {}).get("out"))
        return self.episodes.observe(), _spaces.info_of(self.episodes)

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        step = self.episodes.step(action)
        truncated = step.after is None and not step.died
        info = _spaces.info_of(self.episodes, step)
        return self.episodes.observe(), float(self._reward(step)), step.died, truncated, info

    def action_masks(self) -> NDArray[np.bool_]:
        return self.episodes.mask().astype(bool)

    def close(self) -> None:
        self.episodes.close()


def fleet_env(
    scenario: PathLike = "on-demand", set: Settings | None = None, actions: str = "discrete",
    reward: Reward = hours_lived, wait: float = 600.0,
) -> "FleetEnv":
    """A turn-based PettingZoo environment, in which the charger that needs an action has the turn."""
    from ._fleet import FleetEnv

    return FleetEnv(Episodes(scenario, set, actions, wait), reward)


gymnasium.register("wrsn/Charging-v0", entry_point="wrsn.gym:ChargingEnv")
