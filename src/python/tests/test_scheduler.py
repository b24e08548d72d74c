import math
import random

import wrsn
from support import SMALL, Case, nearest, result_of


class SchedulerTests(Case):
    def test_njnp_in_python_gives_the_built_ins_metrics_and_replays_on_two_processes(self):
        for name, settings in [("preset", {}), ("fleet", {**SMALL, "vehicles.count": 2, "faults": [{"loss": 0.2}]})]:
            with self.subTest(name):
                mine = wrsn.run("on-demand", set=settings, scheduler=nearest, out=name)
                built_in = wrsn.run("on-demand", set=settings, trace="off")
                replay = wrsn.run(mine.folder / "scenario.yaml", nodes=2, trace="off")

                self.assertGreater(mine.summary["metrics"]["served_requests"], 10)
                self.assertEqual(built_in.summary["metrics"], mine.summary["metrics"])
                self.assertEqual(2, replay.summary["execution"]["nodes"])
                self.assertEqual(result_of(mine), result_of(replay))

    def test_every_kind_of_action_is_replayed_and_prints_do_no_harm(self):
        chance = random.Random(1)

        def anything(view):
            print(end="")
            sensor = chance.choice(view.sensors)
            return chance.choice([
                wrsn.Charge(sensor), wrsn.Charge(sensor.index, chance.random() * 99, firm=True), wrsn.Refill(),
                wrsn.Stay(sensor.position, chance.random() * 30), wrsn.Wait(chance.random())])

        mine = wrsn.run("on-demand", set={**SMALL, "vehicles.count": 3}, scheduler=anything)

        self.assertEqual(result_of(mine), result_of(wrsn.run(mine.folder / "scenario.yaml")))
        with self.assertRaisesRegex(wrsn.RunError, "strays from its record: decisions.jsonl:[0-9]+: decision"):
            wrsn.run(mine.folder / "scenario.yaml", set={"vehicles.speed": 3})

    def test_the_view_is_what_the_sensors_reported(self):
        with open("two.csv", "w") as file:
            file.write("x,y,energy,drain\n30,40,300,0.5\n-10,0,1000,0\n")
        views = []

        wrsn.run("on-demand", scheduler=lambda view: views.append(view) or wrsn.Wait(), trace="off", set={
            "sensors.file": "two.csv", "sink.at": [0, 0], "sensors.data_rate": 0, "vehicles.count": 2})

        view = views[0]
        low, idle = view.sensors
        self.assertEqual((120, 0, (0, 0), 50_000), (view.time, view.charger, view.position, view.energy))
        self.assertEqual(((low,), (30, 40), 25), (view.requests, low.position, view.seconds_to(low.position)))
        self.assertAlmostEqual(840, low.deficit)
        self.assertAlmostEqual((240 - 54) / 0.5, low.time_left)
        self.assertEqual((math.inf, None, True), (idle.time_left, idle.requested_at, idle.is_alive))
        self.assertEqual([1], [other.index for other in view.others])

    def test_an_exception_comes_through_as_it_is(self):
        with self.assertRaises(ZeroDivisionError):
            wrsn.run("on-demand", set=SMALL, scheduler=lambda view: 1 / 0)

    def test_a_bad_action_is_named(self):
        for action, message in [
            (None, "must return a Charge, Stay, Refill or Wait, not None"),
            (wrsn.Stay((0, math.nan), 1), "nan is not finite"),
            (wrsn.Charge(20), "decision 0, at 60 s: sensor: expected an index from 0 to 19, not 20"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(wrsn.InputError, message):
                wrsn.run("on-demand", set=SMALL, scheduler=lambda view: action)

    def test_only_on_demand_takes_a_scheduler(self):
        with self.assertRaisesRegex(wrsn.InputError, "only on-demand takes a scheduler"):
            wrsn.run("ames", scheduler=nearest)
