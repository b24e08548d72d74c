"""The folders that runs and sweeps leave."""

import html
import json
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._process import call

if TYPE_CHECKING:
    from pandas import DataFrame

_FORMAT = 1
_TEXT_COLUMNS = ("label", "fingerprint", "variant", "study")
_SERIES_COLUMNS = ["chart", "line", "x_label", "x", "y_label", "y"]
_TRACE_COLUMNS = ["id", "cause", "type", "from", "to", "sent_s", "received_s", "outcome", "payload"]


class Run:
    """A finished run. Its tables need pandas."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.summary = _read_json(self.folder / "summary.json")

    @property
    def devices(self) -> "DataFrame":
        return _read_table(self.folder / "devices.csv")

    @property
    def series(self) -> "DataFrame":
        """What the protocol plotted."""
        path = self.folder / "series.csv"
        return _read_table(path) if path.exists() else _pandas().DataFrame(columns=_SERIES_COLUMNS)

    def trace(
        self, *, device: str | Iterable[str] = (), type: str | Iterable[str] = (), start: float | str | None = None,
        end: float | str | None = None, why: int | None = None, limit: int | None = None, events: bool = False,
    ) -> "DataFrame":
        """A row for each message and receiver, as from `wrsn trace`. With `events`, the moves, charges and deaths."""
        pandas = _pandas()
        options: list[tuple[str, object]] = [("from", start), ("to", end), ("why", why), ("limit", limit)]
        for name, values in (("device", device), ("type", type)):
            options += [(name, value) for value in ([values] if isinstance(values, str) else values)]
        arguments = [f"--{name}={value}" for name, value in options if value is not None]
        output = call("trace", str(self.folder), "--format=jsonl", *arguments, *(["--events"] if events else []))
        rows = [json.loads(line) for line in output.split("\n") if line]
        table = pandas.DataFrame(rows, columns=None if rows or events else _TRACE_COLUMNS)
        return table.astype({"cause": "Int64"}) if "cause" in table else table

    def __repr__(self) -> str:
        return f"<Run of {self.summary['protocol']} with seed {self.summary['seed']} in {self.folder}>"

    def _repr_html_(self) -> str | None:
        report = self.folder / "report.html"
        if not report.exists():
            return None
        page = html.escape(report.read_text(encoding="utf-8"))
        return f'<iframe srcdoc="{page}" title="Wrsn report" style="width: 100%; height: 720px; border: 0"></iframe>'


class Sweep:
    """A sweep's tables, which need pandas. A failed run is a row of `runs` with that status."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.page = self.folder / "index.html"
        _read_json(self.folder / "sweep.json")

    @property
    def runs(self) -> "DataFrame":
        return _read_table(self.folder / "runs.csv")

    @property
    def means(self) -> "DataFrame":
        return _read_table(self.folder / "means.csv")

    @property
    def differences(self) -> "DataFrame":
        return _read_table(self.folder / "differences.csv")

    @property
    def figures(self) -> "DataFrame":
        return _read_table(self.folder / "figures.csv")

    def __repr__(self) -> str:
        return f"<Sweep in {self.folder}>"


def _read_json(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(path.read_text(encoding="utf-8"))
        is_newer = document["format"] > _FORMAT
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"cannot read {path}: {error!r}") from None
    if is_newer:
        raise InputError(f"{path} has format {document['format']}, from a newer wrsn; this package reads {_FORMAT}")
    return dict(document)


def _read_table(path: Path) -> "DataFrame":
    if not path.exists():
        raise InputError(f"there is no file {path}")

    # Only an empty cell is undefined: NA can be a label, and a fingerprint can look like a number.
    return _pandas().read_csv(
        path, dtype=dict.fromkeys(_TEXT_COLUMNS, str), keep_default_na=False, na_values=[""],
        float_precision="round_trip")


def _pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("tables need pandas, which is the extra wrsn[pandas]") from None
    return pandas
