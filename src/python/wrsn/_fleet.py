"""The PettingZoo environment."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pettingzoo import AECEnv

from . import _spaces
from ._view import View
from .learning import Episodes, Reward, Step


class FleetEnv(AECEnv):
    """The agents are the chargers. All get every reward, and all finish together."""

    metadata: dict[str, Any] = {"name": "wrsn_fleet_v0", "render_modes": [], "is_parallelizable": False}

    def __init__(self, episodes: Episodes, reward: Reward) -> None:
        super().__init__()
        self.episodes = episodes
        self.possible_agents = [f"vehicle_{index}" for index in range(episodes.world.vehicles.count)]
        self.observation_spaces = {agent: _spaces.observation_space(episodes) for agent in self.possible_agents}
        self.action_spaces = {agent: _spaces.action_space(episodes) for agent in self.possible_agents}
        self.render_mode = None
        self._reward = reward
        self._random = np.random.default_rng()

    @property
    def view(self) -> View:
        return self.episodes.view

    def observation_space(self, agent: str) -> Any:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        return self.action_spaces[agent]

    def observe(self, agent: str) -> NDArray[np.float32]:
        return self.episodes.observe(self.possible_agents.index(agent))

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        """The seed is the scenario's. The option "out" names a folder to record the episode in."""
        if seed is not None:
            self._random = np.random.default_rng(seed)
        drawn = int(self._random.integers(_spaces.SEEDS))
        self.episodes.reset(drawn if seed is None else seed, (options or {}).get("out"))
        self.agents = list(self.possible_agents)
        self._cumulative_rewards = dict.fromkeys(self.agents, 0.0)
        self._skip_agent_selection = None
        self._publish(None)

    def step(self, action: Any) -> None:
        agent = self.agent_selection
        if self.terminations[agent] or self.truncations[agent]:
            self._was_dead_step(action)
            return

        step = self.episodes.step(action)
        self._cumulative_rewards[agent] = 0.0
        self._publish(step)
        self._accumulate_rewards()

    def render(self) -> None:
        """There is nothing to draw. An episode that is recorded in a folder can be viewed."""

    def close(self) -> None:
        self.episodes.close()

    def _publish(self, step: Step | None) -> None:
        died = step is not None and step.died
        self.rewards = dict.fromkeys(self.agents, 0.0 if step is None else float(self._reward(step)))
        self.terminations = dict.fromkeys(self.agents, died)
        self.truncations = dict.fromkeys(self.agents, step is not None and step.after is None and not died)
        self.infos = {agent: _spaces.info_of(self.episodes, step) for agent in self.agents}
        self.agent_selection: str = self.possible_agents[self.view.charger]
