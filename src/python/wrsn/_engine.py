"""The client's side of `wrsn serve`."""

import json
import os
import threading
from typing import Any

from ._actions import write_action
from ._errors import EngineError, RunError, error_for
from ._process import Process
from ._settings import PathLike
from ._view import View, World, read_view, read_world

FORMAT = 1
HELLO_SECONDS = 60.0

Summary = dict[str, Any]


class Engine:
    """One process, which carries out one run after another. Anything that may leave it out of step closes it."""

    def __init__(self) -> None:
        self._process = Process("serve")
        self._world: World | None = None
        self.is_running = False
        try:
            self._greet()
        except BaseException:
            self.close()
            raise

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def is_open(self) -> bool:
        return self._process.is_open

    def close(self) -> None:
        self.is_running = False
        self._process.close()

    def describe(self, scenario: PathLike, overrides: list[str]) -> World:
        self._stop()
        request = {"type": "describe", "scenario": os.fspath(scenario), "set": overrides}
        return read_world(self._exchange(request, "world")[-1])

    def start(
        self, scenario: PathLike, overrides: list[str], out: PathLike | None = None, trace: str | None = None,
        force: bool = False,
    ) -> View | Summary:
        """Gives up any run that is going on. Returns the first view, or the summary of a run that needs no decision."""
        self._stop()
        request = {
            "type": "start", "scenario": os.fspath(scenario), "set": overrides, "trace": trace, "force": force,
            "out": None if out is None else os.path.abspath(out),
        }
        world, first = self._exchange(request, "view", "end")
        self._world = read_world(world)
        return self._turn(first)

    def act(self, action: object) -> View | Summary:
        if not self.is_running:
            raise RunError("no run is waiting for an action")
        return self._turn(self._exchange(write_action(action), "view", "end")[-1])

    def _turn(self, line: dict[str, Any]) -> View | Summary:
        assert self._world
        self.is_running = line["type"] == "view"
        return read_view(line, self._world) if self.is_running else dict(line["summary"])

    def _stop(self) -> None:
        if self.is_running:
            self._exchange({"type": "stop"}, "stopped")

    def _greet(self) -> None:
        expired = threading.Event()

        def give_up() -> None:
            expired.set()
            self._process.kill()

        timer = threading.Timer(HELLO_SECONDS, give_up)
        timer.daemon = True
        timer.start()
        try:
            hello = self._receive()
        except EngineError as error:
            cause = f"{self._process.command} said nothing for {HELLO_SECONDS:g} s" if expired.is_set() else error
            raise EngineError(f"this package needs a wrsn with 'serve', format {FORMAT}, but {cause}") from None
        finally:
            timer.cancel()
        if (hello["type"], hello.get("format")) != ("hello", FORMAT):
            raise EngineError(
                f"{self._process.command} speaks format {hello.get('format')} and this package {FORMAT}; "
                "install both from one version")

    def _exchange(self, request: dict[str, Any], *last: str) -> list[dict[str, Any]]:
        """Sends a line, and returns the answers up to one of the last types."""
        if not self.is_open:
            raise EngineError("the wrsn process has been closed")
        self.is_running = False
        try:
            self._send(request)
            answers = [self._receive()]
            while answers[-1]["type"] not in ("error", *last):
                if answers[-1]["type"] != "world":
                    raise EngineError(f"expected {' or '.join(last)} from wrsn, not {answers[-1]['type']}")
                answers.append(self._receive())
        except BaseException:
            self.close()
            raise
        if answers[-1]["type"] == "error":
            raise error_for(answers[-1]["status"], answers[-1]["message"])
        return answers

    def _send(self, request: dict[str, Any]) -> None:
        try:
            self._process.input.write(json.dumps(request).encode() + b"\n")
            self._process.input.flush()
        except OSError:
            raise self._process.died(*self._process.wait()) from None

    def _receive(self) -> dict[str, Any]:
        line = self._process.output.readline()
        if not line.endswith(b"\n"):
            raise self._process.died(*self._process.wait())
        try:
            message = json.loads(line)
        except ValueError:
            message = None
        if not isinstance(message, dict) or "type" not in message:
            stray = line[:200].decode(errors="replace").rstrip()
            raise EngineError(f"{self._process.command} printed {stray!r} among its lines of JSON")
        return message
