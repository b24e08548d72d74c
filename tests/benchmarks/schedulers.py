"""Tabulates sweeps of on-demand, with each baseline at the threshold that gives it the longest mean life in that row.

Usage: schedulers.py SWEEP_FOLDER...
"""

import csv
import math
import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean, mean

OURS = "lookahead"

Case = tuple[str, ...]
BySeed = dict[str, float]


def read(folders: list[str]) -> tuple[dict[Case, dict[str, BySeed]], dict[Case, list[float]]]:
    """For each study and value of its axes: every variant's lives, and the bounds of ours."""
    lives: dict[Case, dict[str, BySeed]] = defaultdict(lambda: defaultdict(dict))
    bounds: dict[Case, list[float]] = defaultdict(list)
    for folder in folders:
        with open(Path(folder, "runs.csv"), encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if row["status"] != "ok":
                    sys.exit(f"{row['study']}, {row['variant']}, seed {row['seed']}: {row['problem']}")
                axes = list(row)[2:list(row).index("seed")]
                case = (row["study"], *(Path(row[axis]).name for axis in axes if row[axis]))
                lives[case][row["variant"]][row["seed"]] = float(row["lifetime_s"])
                if row["variant"] == OURS:
                    bounds[case].append(float(row["first_death_bound_s"] or math.inf))
    return lives, bounds


def main() -> None:
    lives, bounds = read(sys.argv[1:])
    names = list(dict.fromkeys(label.split()[0] for variants in lives.values() for label in variants))
    print("| Case |", " | ".join(names), "| Bound | Gain | Lost |")
    print("|---" * (len(names) + 4) + "|")
    all_gains = []
    for case, variants in lives.items():
        means = {label: mean(by_seed.values()) for label, by_seed in variants.items()}
        best = [max((life for label, life in means.items() if label.split()[0] == name), default=0) for name in names]

        # Ours meets the best of all others on each network, which favours them.
        gains = [
            life / max(other[seed] for label, other in variants.items() if label != OURS)
            for seed, life in variants[OURS].items()]
        all_gains += gains
        cells = [f"{life:,.0f}" if 0 < life < math.inf else "" for life in (*best, mean(bounds[case]))]
        print("|", " ".join(case), "|", " | ".join(cells),
              f"| {geometric_mean(gains) - 1:.1%} | {sum(gain < 1 for gain in gains)} of {len(gains)} |")
    print(f"Geometric mean of the gain over {len(all_gains)} networks: {geometric_mean(all_gains) - 1:.1%}")


if __name__ == "__main__":
    main()
