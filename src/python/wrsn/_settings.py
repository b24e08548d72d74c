"""Python values as the command's KEY=VALUE overrides."""

import json
import os
from collections.abc import Mapping
from typing import Any

from ._errors import InputError

PathLike = str | os.PathLike[str]
Settings = Mapping[str, Any]


def overrides(settings: Settings | None, seed: int | None = None) -> list[str]:
    """A string is YAML, as on the command line. Any other value goes as JSON, which YAML includes."""
    pairs = [*(settings or {}).items(), *([] if seed is None else [("seed", seed)])]
    return [f"{key}={value if isinstance(value, str) else to_json(value, key)}" for key, value in pairs]


def to_json(value: object, name: str) -> str:
    try:
        return json.dumps(value, default=_plain, ensure_ascii=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: {error}") from None


def _plain(value: Any) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}")
