import gc
import os
import subprocess
import sys
import warnings
from pathlib import Path

import wrsn
from support import SMALL, Case, children, needs


@needs("numpy")
class EpisodeTests(Case):
    def episodes(self, settings=SMALL, **options):
        from wrsn.learning import Episodes

        episodes = Episodes("on-demand", settings, **options)
        self.addCleanup(episodes.close)
        return episodes

    def fixed(self, **options):
        Path("two.csv").write_text("x,y,energy,drain\n30,40,300,0.5\n-10,0,1080,0\n")
        return self.episodes({"sensors.file": "two.csv", "sink.at": [0, 0], "sensors.data_rate": 0}, **options)

    def test_the_observation_is_as_documented(self):
        episodes = self.fixed()
        episodes.reset(1)

        diagonal, fill = 40 * 2 ** 0.5, 513
        expected = [
            120 / (3 * 86400), 0.25, 0, 1, 0,
            1, 1, 50 / diagonal, 186 / 1026, 0.5 / 2.5, 372 / (372 + fill), 1, 1,
            0, 0, 10 / diagonal, 1, 0, 1, 0, 1]
        self.assertEqual([round(value, 4) for value in expected], [round(float(x), 4) for x in episodes.observe()])

    def test_an_episode_ends_at_the_instant_of_death_in_the_middle_of_an_action(self):
        episodes = self.fixed(actions="stay")
        episodes.reset(1)

        step = episodes.step([0, 0, 1])

        self.assertEqual(wrsn.Stay((-10, 0), 513), step.action)
        self.assertTrue(step.died)
        self.assertAlmostEqual(372, step.seconds, places=6)
        with self.assertRaisesRegex(wrsn.RunError, "call reset"):
            episodes.step([0, 0, 1])

    def test_resets_share_one_process_and_a_seed_gives_one_episode_side_by_side(self):
        one, other = self.episodes(), self.episodes()
        before = sorted(children(os.getpid()))
        one.reset(5)
        one.step(3)

        self.assertEqual(one.reset(7), other.reset(7))
        self.assertEqual(one.step(4), other.step(4))
        self.assertNotEqual(one.reset(8), other.reset(7))
        self.assertEqual(before, sorted(children(os.getpid())))

    def test_a_sensor_that_another_charger_has_is_masked(self):
        episodes = self.episodes({**SMALL, "vehicles.count": 2})
        episodes.reset(1)

        episodes.step(3)

        self.assertEqual([3], [action for action, allowed in enumerate(episodes.mask()) if not allowed])

    def test_a_bad_action_is_refused_and_the_episode_goes_on(self):
        episodes = self.episodes()
        episodes.reset(1)
        for action in (22, -1, 0.5, None, [1, 2]):
            with self.assertRaisesRegex(wrsn.InputError, "a whole number from 0 to 21"):
                episodes.step(action)

        self.assertEqual(1, episodes.step(20).after.decision)

    def test_a_forgotten_environment_leaves_no_process(self):
        from wrsn.learning import Episodes

        Episodes("on-demand", SMALL).reset(1)
        gc.collect()

        self.assertEqual([], children(os.getpid()))

    def test_the_example_beats_a_random_policy(self):
        example = Path(__file__).resolve().parent.parent / "examples" / "learn.py"

        lines = subprocess.run([sys.executable, example], check=True, capture_output=True, text=True).stdout

        hours = {name: float(life) for name, life in map(str.split, lines.splitlines()[1:])}
        self.assertGreater(hours["learnt"], 1.2 * hours["random"])
        self.assertEqual(9, len(hours))


@needs("gymnasium")
class GymnasiumTests(Case):
    def make(self, **options):
        import gymnasium
        import wrsn.gym  # noqa: F401

        env = gymnasium.make("wrsn/Charging-v0", **{"set": SMALL, **options})
        self.addCleanup(env.close)
        return env

    def test_check_env(self):
        from gymnasium.utils.env_checker import check_env

        for actions in ("discrete", "stay"):
            with self.subTest(actions), warnings.catch_warnings():
                warnings.filterwarnings("error", category=UserWarning)
                check_env(self.make(actions=actions).unwrapped)

    def test_the_rewards_add_up_to_the_life_and_a_recorded_episode_replays(self):
        env = self.make()
        env.action_space.seed(1)
        _, info = env.reset(seed=4, options={"out": "episode"})
        total, terminated, truncated = 0, False, False
        while not (terminated or truncated):
            _, reward, terminated, truncated, info = env.step(env.action_space.sample(info["action_mask"]))
            total += reward

        replay = wrsn.run("episode/scenario.yaml").summary
        self.assertEqual((True, False, 4), (terminated, truncated, replay["seed"]))
        self.assertEqual(replay["fingerprint"], info["fingerprint"])
        self.assertAlmostEqual(replay["metrics"]["first_death_s"], 60 + 3600 * total)

    def test_the_reward_can_be_replaced_and_the_duration_truncates(self):
        env = self.make(set={**SMALL, "duration": 100}, reward=lambda step: -step.seconds)
        env.reset(seed=1)

        self.assertEqual((-40, False, True), env.step(21)[1:4])

    def test_environments_run_in_other_processes(self):
        import gymnasium
        import wrsn.gym  # noqa: F401

        envs = gymnasium.make_vec("wrsn/Charging-v0", 2, vectorization_mode="async", set=SMALL)
        self.addCleanup(envs.close)

        observations, _ = envs.reset(seed=[3, 4])

        self.assertEqual(list(self.make().reset(seed=4)[0]), list(observations[1]))
        self.assertTrue((envs.step([0, 1])[1] > 0).all())


@needs("pettingzoo")
class PettingZooTests(Case):
    def make(self, actions):
        import wrsn.gym

        env = wrsn.gym.fleet_env(set={**SMALL, "vehicles.count": 3}, actions=actions)
        self.addCleanup(env.close)
        return env

    def test_api_test_and_seed_test(self):
        from pettingzoo.test import api_test, seed_test

        for actions in ("discrete", "stay"):
            with self.subTest(actions):
                api_test(self.make(actions), num_cycles=200)
                seed_test(lambda: self.make(actions), num_cycles=50)

    def test_every_charger_collects_the_whole_life(self):
        env = self.make("discrete")
        env.reset(seed=2)
        totals = dict.fromkeys(env.agents, 0)
        for agent in env.agent_iter():
            _, reward, terminated, truncated, info = env.last()
            totals[agent] += reward
            env.step(None if terminated or truncated else int(info["action_mask"].argmax()))

        for total in totals.values():
            self.assertAlmostEqual(info["metrics"]["lifetime_s"], 60 + 3600 * total)
