"""What the Gymnasium and PettingZoo environments share."""

from typing import Any

import numpy as np
from gymnasium import spaces

from .learning import Episodes, Step

SEEDS = 2**31


def observation_space(episodes: Episodes) -> Any:
    return spaces.Box(0, 1, (episodes.observation_size,), np.float32)


def action_space(episodes: Episodes) -> Any:
    return spaces.Discrete(episodes.action_count) if episodes.is_discrete else spaces.Box(0, 1, (3,), np.float32)


def info_of(episodes: Episodes, step: Step | None = None) -> dict[str, Any]:
    """It leaves out the summary's wall times, so that one seed gives one info."""
    info: dict[str, Any] = {"time": float(episodes.view.time if step is None else step.before.time + step.seconds)}
    if episodes.is_discrete:
        info["action_mask"] = episodes.mask()
    if step is not None and step.summary is not None:
        info["metrics"] = step.summary["metrics"]
        info["fingerprint"] = step.summary["fingerprint"]
    return info
