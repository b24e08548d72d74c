// Loads the run, from the page itself or from the server, and keeps up with one that is still going.
import "channel.js";
import "charts.js";
import "energy.js";
import "inspector.js";
import "map.js";
import "sequence.js";
import "timeline.js";
import { readAddress } from "address.js";
import { byId, showText } from "dom.js";
import { duration, plural } from "format.js";
import { Run } from "run.js";
import { ask, excerptSource, sayGoodbye, serverSource, unpack } from "source.js";
import { change, state } from "state.js";

const POLL_MS = 400;

function showHeading({ scene, summary, violations, end }) {
  document.title = byId("title").textContent = scene.variant && scene.variant !== scene.protocol ? `${scene.protocol} (${scene.variant})` : scene.protocol;
  const parts = [plural(scene.sensors, "sensor"), scene.vehicles && plural(scene.vehicles, "vehicle"), `seed ${scene.seed}`];
  byId("subtitle").textContent = [...parts, summary && duration(end), summary && `fingerprint ${summary.fingerprint}`].filter(Boolean).join(" · ");
  const verdict = violations.length ? plural(violations.length, "violation") : "No violations";
  Object.assign(byId("status"), { textContent: summary ? verdict : `Not finished · ${verdict} so far`, className: violations.length ? "bad" : "" });
}

async function show(overview) {
  const run = await Run.of(overview), source = overview.rows ? excerptSource(run) : serverSource(run);
  showHeading(run);
  if (state.run) {
    change({ run, source, ...(run.summary && state.following && { time: run.clock }) });
    return;
  }
  const involved = run.violations[0]?.devices.map(name => run.find(name)) ?? [];
  change({ run, source, time: run.clock, devices: involved.length ? involved : [run.vehicles ? run.sensors : 0] });
  readAddress();
}

async function poll() {
  while (!state.run?.summary) {
    const start = performance.now(), overview = await ask("overview");
    if (overview) await show(overview);
    if (overview?.rows) return sayGoodbye();
    // A large trace is asked less often, to leave the processor to the run.
    await new Promise(done => setTimeout(done, Math.max(POLL_MS, Math.min(4 * (performance.now() - start), 8000))));
  }
}

const packed = byId("data").textContent;
(packed ? unpack(packed).then(show) : poll()).catch(error => showText("problem", error.message));
