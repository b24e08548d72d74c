"""The wrsn command as a child process, which ends with its owner."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import weakref
from typing import IO

from ._errors import EngineError, Error, error_for

_PREFIX = "wrsn: "
_VIOLATED = 1
_UNFINISHED = 3


class Process:
    """It is ended by `close`, by garbage collection, at exit, and by the end of its input if Python is killed."""

    def __init__(self, *arguments: str) -> None:
        self.command = _find_command()

        # A file cannot fill up and block the child, as an unread pipe would.
        self._errors = tempfile.TemporaryFile()
        try:
            # In a session of its own, Ctrl-C reaches only Python, which then ends it.
            self._child = subprocess.Popen(
                [self.command, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors,
                env={**os.environ, "WRSN_END_WITH_INPUT": "1"}, start_new_session=True)
        except OSError as error:
            self._errors.close()
            raise EngineError(f"cannot start {self.command}: {error.strerror}") from None
        assert self._child.stdin and self._child.stdout
        self.input: IO[bytes] = self._child.stdin
        self.output: IO[bytes] = self._child.stdout
        self._finalizer = weakref.finalize(self, _end, self._child, self._errors, os.getpid())

    @property
    def pid(self) -> int:
        return self._child.pid

    @property
    def is_open(self) -> bool:
        return self._finalizer.alive

    def close(self) -> None:
        self._finalizer()

    def kill(self) -> None:
        _kill(self._child)

    def wait(self) -> tuple[int, str]:
        """The exit status and last message of a process whose output has ended."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._child.wait(timeout=10)
        self.kill()
        self._errors.seek(0)
        said = "\n" + self._errors.read().decode(errors="replace")
        return self._child.wait(), said.rpartition("\n" + _PREFIX)[2].strip()[-4000:]

    def died(self, status: int, said: str) -> EngineError:
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return EngineError(f"{self.command} {how}" + (f": {said}" if said else ""))


def call(*arguments: str, partly: bool = False) -> str:
    """Runs a command to its end, and returns its output. With `partly`, so it does if only some runs failed."""
    process = Process(*arguments)
    try:
        output = process.output.read().decode(errors="replace")
        status, said = process.wait()
    finally:
        process.close()
    if status == 0 or (output and (status == _VIOLATED or (partly and status == _UNFINISHED))):
        return output
    error: Error = error_for(status, said) if said and _VIOLATED < status <= _UNFINISHED else process.died(status, said)
    raise error


def _find_command() -> str:
    given = os.environ.get("WRSN")
    found = shutil.which(given or "wrsn")
    if found is None:
        raise EngineError(
            f"WRSN is {given}, which is not a program" if given
            else "there is no wrsn on the path; install the tool, or set WRSN to the command's file")
    return found


def _kill(child: "subprocess.Popen[bytes]") -> None:
    """Kills its workers too."""
    if child.returncode is None:
        if sys.platform != "win32":
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(child.pid, signal.SIGKILL)
        child.kill()


def _end(child: "subprocess.Popen[bytes]", errors: IO[bytes], owner: int) -> None:
    # A forked copy of Python must leave its parent's process alone.
    if os.getpid() == owner:
        _kill(child)
        child.wait()
    for stream in (child.stdin, child.stdout, errors):
        if stream:
            with contextlib.suppress(OSError):
                stream.close()
