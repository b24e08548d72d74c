"""Whatever goes wrong on either side, there is an error, no hang and no process left."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from unittest import mock

import wrsn
from support import SMALL, Case, children, is_running, nearest, wait_until

# With no decision to ask for, the engine is busy for hours.
ENDLESS = {"duration": "9000 d", "sensors.drain": 0, "sensors.battery": "1000 MJ", "protocol.interval": "2 s"}


class ProcessTests(Case):
    def stand_in(self, script):
        Path("fake").write_text(f"#!/bin/sh\n{script}\n")
        Path("fake").chmod(0o755)
        return mock.patch.dict(os.environ, WRSN="./fake")

    def test_a_missing_command_is_named(self):
        with mock.patch.dict(os.environ, WRSN="./none"), self.assertRaisesRegex(wrsn.EngineError, "not a program"):
            wrsn.run("beacon")
        with mock.patch.dict(os.environ, WRSN="", PATH="."), self.assertRaisesRegex(wrsn.EngineError, "on the path"):
            wrsn.run("beacon")

    def test_a_mismatched_command_is_refused(self):
        hello = """echo '{"type": "hello", "format": %d}'"""
        for script, message in [
            ("echo \"wrsn: 'serve' is not a command.\" >&2; exit 2", "needs a wrsn with 'serve'.*is not a command"),
            (hello % 2 + "; sleep 600", "speaks format 2 and this package 1"),
            (hello % 1 + "; echo Loading...; sleep 600", "printed 'Loading...' among its lines"),
        ]:
            with self.subTest(message), self.stand_in(script), self.assertRaisesRegex(wrsn.EngineError, message):
                wrsn.run("on-demand", scheduler=nearest)
        with self.stand_in("exit 0"), self.assertRaisesRegex(wrsn.EngineError, "left no summary.json"):
            wrsn.run("beacon")

    def test_a_silent_command_is_given_up_on(self):
        with self.stand_in("sleep 600"), mock.patch("wrsn._engine.HELLO_SECONDS", 0.2):
            with self.assertRaisesRegex(wrsn.EngineError, "said nothing for 0.2 s"):
                wrsn.run("on-demand", scheduler=nearest)

    def test_the_engines_death_is_reported(self):
        def end_the_engine(view):
            (engine,) = children(os.getpid())
            os.kill(engine, signal.SIGKILL)
            return wrsn.Wait(1)

        with self.assertRaisesRegex(wrsn.EngineError, "was killed by signal 9"):
            wrsn.run("on-demand", set=SMALL, scheduler=end_the_engine)

    def test_the_engine_ends_when_python_is_interrupted_or_killed(self):
        for index, (stop, scheduler) in enumerate([
            (signal.SIGINT, "lambda view: wrsn.Wait()"),
            (signal.SIGINT, "None"),
            (signal.SIGKILL, "lambda view: wrsn.Wait()"),
            (signal.SIGKILL, "lambda view: time.sleep(600)"),
            (signal.SIGKILL, "None"),
        ]):
            code = ("import signal, time, wrsn; signal.signal(signal.SIGINT, signal.default_int_handler); "
                    f"wrsn.run('on-demand', set={ENDLESS}, out='{index}', trace='off', scheduler={scheduler})")
            with self.subTest(stop=stop, scheduler=scheduler):
                with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True) as python:
                    wait_until(lambda: Path(f"{index}/scenario.yaml").exists() or python.poll() is not None)
                    (engine,) = children(python.pid)
                    python.send_signal(stop)
                    said = python.communicate()[1]

                self.assertEqual(stop == signal.SIGINT, "KeyboardInterrupt" in said)
                wait_until(lambda: not is_running(engine))
