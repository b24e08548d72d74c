"""`run`, `sweep` and `open`."""

import contextlib
import itertools
import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ._actions import Action
from ._engine import Engine
from ._errors import EngineError, InputError
from ._process import call
from ._results import Run, Sweep
from ._settings import PathLike, Settings, overrides, to_json
from ._view import View


def run(
    scenario: PathLike, *, seed: int | None = None, set: Settings | None = None, out: PathLike | None = None,
    scheduler: Callable[[View], Action] | None = None, nodes: int = 1, trace: str | None = None, force: bool = False,
) -> Run:
    """Runs a scenario file, or a protocol's preset, as `wrsn run` does. A broken invariant is in the summary.

    With a `scheduler`, that function makes the decisions of `on-demand`, and the run's folder records them.
    """
    assignments = overrides(set, seed)
    if scheduler is not None and nodes != 1:
        raise InputError("a scheduler runs with one process; its folder's scenario.yaml then replays on any number")

    with _run_folder(out, Path(scenario).stem) as folder:
        if scheduler is None:
            options = [f"--set={each}" for each in assignments] + ([f"--trace={trace}"] if trace else [])
            call("run", os.fspath(scenario), f"--out={folder}", f"--nodes={nodes}", "--json", *options,
                 *(["--force"] if force else []))
        else:
            with contextlib.closing(Engine()) as engine:
                turn = engine.start(scenario, assignments, folder, trace, force)
                while isinstance(turn, View):
                    turn = engine.act(scheduler(turn))
        return Run(_expect(folder, "summary.json"))


def sweep(
    experiment: PathLike | Mapping[str, Any], *, out: PathLike | None = None, seeds: int | None = None,
    set: Settings | None = None, nodes: int = 1, tiny: bool = False,
) -> Sweep:
    """Runs an experiment, given as a file or as its keys, as `wrsn sweep` does."""
    with _experiment_file(experiment) as (path, name):
        folder = Path(out) if out is not None else Path("runs", f"{name}-{'tiny' if tiny else 'sweep'}")
        options = [f"--set={each}" for each in overrides(set)] + ([] if seeds is None else [f"--seeds={seeds}"])
        call("sweep", path, f"--out={folder}", f"--nodes={nodes}", "--json", *options, *(["--tiny"] if tiny else []),
             partly=True)
    return Sweep(_expect(folder, "sweep.json"))


def open(folder: PathLike) -> Run | Sweep:
    """Opens the folder of a finished run or of a sweep."""
    path = Path(folder)
    if (path / "sweep.json").exists():
        return Sweep(path)
    if (path / "summary.json").exists():
        return Run(path)
    if (path / "run.json").exists():
        raise InputError(f"the run in {path} has not finished; see 'wrsn resume'")
    raise InputError(f"{path} holds neither a run nor a sweep" if path.is_dir() else f"there is no folder {path}")


def _expect(folder: Path, name: str) -> Path:
    if not (folder / name).exists():
        raise EngineError(f"the command left no {name} in {folder}; is it Wrsn's?")
    return folder


@contextlib.contextmanager
def _run_folder(out: PathLike | None, name: str) -> Iterator[Path]:
    """The given folder, or a new one under runs/ that is removed again if nothing comes of it."""
    if out is not None:
        yield Path(out)
        return

    Path("runs").mkdir(exist_ok=True)
    for count in itertools.count(1):
        folder = Path("runs", name if count == 1 else f"{name}-{count}")
        with contextlib.suppress(FileExistsError):
            folder.mkdir()
            break
    try:
        yield folder
    finally:
        with contextlib.suppress(OSError):
            folder.rmdir()


@contextlib.contextmanager
def _experiment_file(experiment: PathLike | Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Its path and name. Keys are written to the working directory, so that their paths are relative to that."""
    if not isinstance(experiment, Mapping):
        yield os.fspath(experiment), Path(experiment).stem
        return

    keys = {"name": "experiment", **experiment}
    text = to_json(keys, "experiment")
    handle, path = tempfile.mkstemp(prefix=".experiment-", suffix=".yaml", dir=".")
    try:
        with os.fdopen(handle, "w", encoding="utf-8") as file:
            file.write(text)
        yield path, str(keys["name"])
    finally:
        os.remove(path)
