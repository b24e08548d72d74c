// @ts-check
// The side panel's account of energy: what the chosen device spent by cause, and who went down when.
import { entry, fill, html, oneAtATime } from "dom.js";
import { instant, number, plural } from "format.js";
import { seek, state, watch } from "state.js";

/** @typedef {{device: number, from: number, until?: number, empty: boolean}} Death */

const DEATHS_AT_A_TIME = 100;
let deathsShown = DEATHS_AT_A_TIME;

/**
 * @param {[string, number]} spent a cause and its joules
 * @param {number} total the joules of all causes
 */
function causeRow([cause, joules], total) {
  const percent = 100 * joules / total;
  const bar = html("div", { className: "share", title: `${number(percent, 3)} %` });
  bar.style.width = `${percent}%`;
  return html("tr", {}, html("th", {}, cause.replace("_", " ")), html("td", { className: "shares" }, bar), html("td", {}, `${number(joules)} J`));
}

watch(["run", "devices"], oneAtATime(async () => {
  const { run, source } = state, device = state.devices.at(-1);
  if (device === undefined || !run.summary || run.kind(device) === "sink") return fill("spending");
  const spending = await source.spending(device);
  if (!spending) return fill("spending");
  const causes = Object.entries(spending.joules).sort((a, b) => b[1] - a[1]);
  const total = causes.reduce((sum, [, joules]) => sum + joules, 0);
  const heading = html("h2", {}, `${run.name(device)} spent ${number(total)} J in the run`);
  fill("spending", heading, html("table", {}, causes.map(cause => causeRow(cause, total))));
}));

/**
 * Without a trace, only each device's first empty battery is known.
 * @param {{downs: {all: Death[]}, spending?: {first_death: number | null}[]}} run
 * @returns {Death[]}
 */
function deathsOf(run) {
  if (run.downs.all.length) return run.downs.all;
  const firsts = (run.spending ?? []).map(({ first_death }, device) => ({ device, from: first_death, empty: true }));
  return firsts.filter(death => death.from !== null).sort((a, b) => a.from - b.from);
}

/**
 * As in the metrics, only an empty battery counts as a death.
 * @param {Death[]} deaths
 */
function headingOf(deaths) {
  const empty = deaths.filter(death => death.empty).length, crashed = deaths.length - empty;
  return [empty && plural(empty, "death"), crashed && `${number(crashed)} crashed`].filter(Boolean).join(", ");
}

function showDeaths() {
  const { run } = state, deaths = deathsOf(run), hidden = deaths.length - deathsShown;
  const entries = deaths.slice(0, deathsShown).map(({ device, from, until, empty }) => entry(
    "death",
    () => seek(from, { devices: [device], selected: null }),
    run.title(device),
    `${empty ? "ran empty" : "crashed"} at ${instant(from)}`
      + (until < Infinity ? `, back at ${instant(until)}` : "")));
  const more = hidden > 0 && entry("more", showMoreDeaths, "More", `${number(hidden)} later`);
  const scrolled = document.querySelector("#deaths .entries")?.scrollTop ?? 0;
  const list = html("div", { className: "entries" }, entries, more);
  fill("deaths", deaths.length > 0 && [html("h2", {}, headingOf(deaths)), list]);
  list.scrollTop = scrolled;
}

function showMoreDeaths() {
  deathsShown += DEATHS_AT_A_TIME;
  showDeaths();
}

watch(["run"], showDeaths);
