import html
import json
from pathlib import Path

import wrsn
from support import SMALL, Case, needs


class ResultTests(Case):
    def test_a_run_has_its_summary_and_report_and_can_be_opened_again(self):
        run = wrsn.run("beacon", seed=3, set={"sensors.grid.side": 2, "protocol.rounds": 5})

        # Each of four sensors hears the other three, five times.
        self.assertEqual((3, 60), (run.summary["seed"], run.summary["messages"]["delivered"]))
        self.assertEqual(Path("runs/beacon").resolve(), run.folder)
        self.assertEqual(run.summary, wrsn.open("runs/beacon").summary)
        page = run._repr_html_().split('"')[1]
        self.assertEqual((run.folder / "report.html").read_text(encoding="utf-8"), html.unescape(page))

    @needs("pandas")
    def test_the_tables_agree_with_the_summary(self):
        Path("motes.csv").write_text("id,x,y\nNA,0,0\n007,10,0\n")
        run = wrsn.run("on-demand", trace="full", set={
            "sensors.file": Path("motes.csv"), "sensors.drain": "1 W", "vehicles.count": 0})

        self.assertEqual(["NA", "007", "sink-0"], list(run.devices["label"]))
        self.assertAlmostEqual(run.summary["energy_j"]["spent"], run.devices["spent_j"].sum())
        self.assertEqual(run.summary["metrics"]["lifetime_s"], run.series["x"].iloc[1])
        self.assertEqual(run.summary["messages"]["sent"], len(run.trace()))
        self.assertEqual(["sensor-1"], list(run.trace(type="Request", device="007")["from"]))
        self.assertIn("Died", set(run.trace(events=True)["type"]))

    @needs("pandas")
    def test_a_sweep_has_the_results_of_its_runs(self):
        sweep = wrsn.sweep({"scenario": "on-demand", "set": SMALL, "compare": ["none", "edf"], "seeds": 2,
                            "figures": ["lifetime_s"]})
        alone = wrsn.run("on-demand", seed=2, set={**SMALL, "protocol.variant": "edf"})

        row = wrsn.open(sweep.folder).runs.query("variant == 'edf' and seed == 2").iloc[0]
        self.assertEqual(alone.summary["fingerprint"], row["fingerprint"])
        self.assertEqual((4, 2), (len(sweep.runs), len(sweep.figures)))
        self.assertGreater(sweep.differences.query("metric == 'lifetime_s'")["mean"].item(), 0)
        self.assertEqual(["runs"], [path.name for path in Path().iterdir()])

    def test_a_broken_invariant_is_a_result(self):
        run = wrsn.run("on-demand", set={**SMALL, "protocol.variant": "none", "protocol.serve_within": 1})

        self.assertEqual("request-served", run.summary["violations"][0]["invariant"])

    def test_bad_input_raises_the_commands_own_message(self):
        with self.assertRaisesRegex(wrsn.InputError, "^--set .*vehicles.cuont: unknown key; did you mean 'count'"):
            wrsn.run("ames", set={"vehicles.cuont": 4})
        with self.assertRaisesRegex(wrsn.InputError, "there is no file none.yaml"):
            wrsn.sweep("none.yaml")
        with self.assertRaisesRegex(wrsn.InputError, "sink.at: a scenario cannot hold a set"):
            wrsn.run("ames", set={"sink.at": {1, 2}})
        self.assertEqual([], list(Path("runs").iterdir()))

    def test_a_folder_that_cannot_be_opened_says_why(self):
        Path("run").mkdir()
        for name, text, message in [
            ("notes.txt", "", "neither a run nor a sweep"),
            ("run.json", "{}", "has not finished"),
            ("summary.json", "{", "cannot read"),
            ("summary.json", json.dumps({"format": 2}), "from a newer wrsn"),
        ]:
            Path("run", name).write_text(text)
            with self.assertRaisesRegex(wrsn.InputError, message):
                wrsn.open("run")
