"""Learns whom to charge next by the cross-entropy method, and compares that with the baselines on unseen seeds."""

import csv
import tempfile
from collections import defaultdict
from collections.abc import Callable
from statistics import mean

import numpy as np
from numpy.typing import NDArray

import wrsn
from wrsn.learning import SENSOR_FEATURES, Episodes

NETWORK = {
    "sensors.count": 20, "field": {"width": 160, "height": 160}, "sensors.data_rate": 600, "protocol.interval": "1 min",
    "duration": "6 h",
}
UNSEEN = range(1001, 1021)
GENERATIONS, POPULATION, ELITE = 8, 16, 4

Policy = Callable[[Episodes], int]
random = np.random.default_rng(0)


def best(episodes: Episodes, rows: NDArray[np.float64], scores: NDArray[np.float64]) -> int:
    """Fills the live sensor that scores highest, or waits. Topping up a full one would take a decision a second."""
    worth_it = episodes.mask()[:-2] & (rows[:, SENSOR_FEATURES.index("energy")] < 0.9)
    return int(np.where(worth_it, scores, -np.inf).argmax()) if worth_it.any() else episodes.action_count - 1


def linear(weights: NDArray[np.float64]) -> Policy:
    return lambda episodes: best(episodes, rows := episodes.sensor_rows(), rows @ weights)


def at_random(episodes: Episodes) -> int:
    return best(episodes, rows := episodes.sensor_rows(), random.random(len(rows)))


def hours(episodes: Episodes, policy: Policy, seed: int) -> float:
    episodes.reset(seed)
    while (step := episodes.step(policy(episodes))).summary is None:
        pass
    return float(step.summary["metrics"]["lifetime_s"]) / 3600


def learn(episodes: Episodes) -> Policy:
    centre, spread = np.zeros(len(SENSOR_FEATURES)), np.ones(len(SENSOR_FEATURES))
    for generation in range(GENERATIONS):
        candidates = random.normal(centre, spread, (POPULATION, len(centre)))
        seeds = range(3 * generation, 3 * generation + 3)
        scores = [sum(np.log(hours(episodes, linear(weights), seed)) for seed in seeds) for weights in candidates]
        elite = candidates[np.argsort(scores)[-ELITE:]]
        centre, spread = elite.mean(axis=0), elite.std(axis=0) + 0.2
    return linear(centre)


def baselines() -> dict[str, float]:
    """Each one's mean life at its best threshold."""
    lives = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        sweep = wrsn.sweep(out=folder, experiment={
            "scenario": "on-demand", "set": NETWORK, "seeds": UNSEEN, "figures": ["lifetime_s"],
            "studies": [
                {"name": "asked", "compare": ["njnp", "fcfs", "edf", "tadp", "inma"],
                 "vary": {"protocol.threshold": [0.5, 0.7, 0.9, 0.99]}},
                {"name": "planned", "compare": ["cycle", "lookahead"]},
            ],
        })
        with open(sweep.folder / "runs.csv", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                lives[row["variant"], row["protocol.threshold"]].append(float(row["lifetime_s"]) / 3600)
    return {name: max(mean(some) for (variant, _), some in lives.items() if variant == name) for name, _ in lives}


def main() -> None:
    episodes = Episodes("on-demand", NETWORK)
    policies = {"learnt": learn(episodes), "random": at_random}
    means = {name: mean(hours(episodes, policy, seed) for seed in UNSEEN) for name, policy in policies.items()}
    episodes.close()
    print(f"Mean life in hours, on {len(UNSEEN)} unseen networks")
    for name, life in (means | baselines()).items():
        print(f"{name:10} {life:5.2f}")


if __name__ == "__main__":
    main()
