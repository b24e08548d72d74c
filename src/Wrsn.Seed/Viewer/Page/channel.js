// @ts-check
// The side panel's account of a shared channel: the chosen device's use of it, and the devices that found it busiest.
import { entry, fill, html, oneAtATime } from "dom.js";
import { number } from "format.js";
import { change, state, watch } from "state.js";

const BUSIEST_SHOWN = 5;

const COUNTS = {
  frames: "frames sent",
  frame_retries: "of which retries",
  ack_frames: "acknowledgements sent",
  collisions: "frames for it lost to collisions",
  busy_channel_drops: "given up: busy channel",
  no_ack_drops: "given up: no acknowledgement",
  queue_full_drops: "given up: full queue",
};

/** @param {number} share */
const percent = share => `${number(100 * share, 3)} %`;

/** @param {[string, string]} pair a name and its value */
const row = ([name, value]) => html("tr", {}, html("th", {}, name), html("td", {}, value));

watch(["run", "devices"], oneAtATime(async () => {
  const { run, source } = state, device = state.devices.at(-1);
  const use = device !== undefined && run.summary && (await source.spending(device))?.channel;
  if (!use) return fill("channel");
  const pairs = [
    ["channel busy", percent(use.channel_use)],
    ["its own time on air", `${number(use.airtime_s)} s`],
    ...Object.entries(COUNTS).map(([column, name]) => [name, number(use[column])]),
  ];
  fill("channel", html("h2", {}, `${run.name(device)} on the channel`), html("table", {}, pairs.map(row)));
}));

watch(["run"], () => {
  const { run } = state;
  /** @type {{channel?: {channel_use: number}}[]} */
  const accounts = run.spending ?? [];
  const shares = accounts.flatMap(({ channel }, device) => channel ? [[device, channel.channel_use]] : []);
  const entries = shares.sort((a, b) => b[1] - a[1]).slice(0, BUSIEST_SHOWN).map(([device, share]) =>
    entry("effect", () => change({ devices: [device] }), run.title(device), `busy ${percent(share)} of the run`));
  fill("busiest", entries.length > 0
    && [html("h2", {}, "Where the channel was busiest"), html("div", { className: "entries" }, entries)]);
});
