// The side panel: violations, the selected message with its causes and effects, the chosen device, and the results.
import { entry, fill, html, oneAtATime } from "dom.js";
import { instant, number, plural } from "format.js";
import { change, seek, state, watch } from "state.js";

const RECEIVERS_NAMED = 3;

const table = pairs => html("table", {}, pairs.filter(Boolean).map(([name, value]) => html("tr", {}, html("th", {}, name), html("td", {}, value))));

const list = (title, entries) => entries.length > 0 && html("div", {}, html("h3", {}, title), html("div", { className: "entries" }, entries));

const namesOf = devices => devices.length > RECEIVERS_NAMED ? plural(devices.length, "device") : devices.map(device => state.run.name(device)).join(", ");

/** A line for each field, which stays short for points and lists. */
function payloadOf(json) {
  const fieldsOf = record => Object.entries(record).map(([name, value]) => `${name}: ${inline(value)}`);
  const inline = value => Array.isArray(value) ? `[${value.map(inline).join(", ")}]` : value instanceof Object ? `{${fieldsOf(value).join(", ")}}` : `${value}`;
  return html("pre", { id: "payload" }, fieldsOf(JSON.parse(json)).join("\n") || "no fields");
}

/** Shows a moment, with one of the devices involved in the sequence chart. */
function visit(time, involved, selected) {
  seek(time, { selected, devices: involved.some(device => state.devices.includes(device)) ? state.devices : [...state.devices, involved[0]] });
}

function messageEntry(kind, { id, type, sender, receivers, sent, outcome }) {
  const detail = `${namesOf([sender])} → ${namesOf(receivers)}, ${instant(sent)}${outcome === "delivered" ? "" : `, ${outcome}`}`;
  return entry(kind, () => visit(sent, [sender, ...receivers], { id }), type, detail);
}

const eventEntry = event =>
  entry("effect", () => visit(event.at, [event.device], { event }), event.type, `${namesOf([event.device])}, ${instant(event.at)}`);

function messageDetails(fates) {
  const [{ id, sender, sent, bits, is_data, payload }] = fates;
  const byFate = Map.groupBy(fates, fate => fate.fault ? `${fate.outcome} (${fate.fault})` : fate.outcome);
  return [
    table([
      ["id", `${id}`], ["from", state.run.title(sender)], ["sent", instant(sent)], ["size", `${number(bits)} bit, ${is_data ? "data" : "control"}`],
      ...[...byFate].map(([fate, rows]) => [fate, namesOf(rows.flatMap(row => row.receivers)) + (rows.length === 1 ? ` at ${instant(rows[0].at)}` : "")]),
    ]),
    payloadOf(payload),
  ];
}

const eventDetails = ({ device, at, x, y, energy_j, payload }) => [
  table([["device", state.run.title(device)], ["at", instant(at)], ["position", `${x.toFixed(1)}, ${y.toFixed(1)} m`], energy_j !== null && ["battery", `${number(energy_j)} J`]]),
  payloadOf(payload),
];

function showSelection({ event, id }, { fates, causes, effects, events }) {
  const heading = html("h2", {}, event?.type ?? fates[0]?.type ?? `Message ${id}`, html("button", { title: "Close", onclick: () => change({ selected: null }) }, "×"));
  if (!event && !fates.length) return fill("selection", heading, html("p", { className: "note" }, "This message was not recorded, or is not in this file; wrsn view reads the whole trace."));
  const earlier = (causes.at(-1) ?? event ?? fates[0]).cause;
  fill(
    "selection", heading, event ? eventDetails(event) : messageDetails(fates),
    list("Causes, the nearest first", causes.map(cause => messageEntry("cause", cause))),
    earlier === null
      ? html("h3", {}, causes.length ? "" : "No message caused it.")
      : entry("cause", () => change({ selected: { id: earlier } }), "Earlier", `message ${earlier}`),
    list("What it caused", [...events.map(eventEntry), ...effects.map(effect => messageEntry("effect", effect))]));
}

/** An event's chain starts with the message that its device received. */
async function relativesOf({ event, id }) {
  if (!event) return state.source.relatives(id);
  const { fates = [], causes = [] } = event.cause === null ? {} : await state.source.relatives(event.cause);
  const received = fates.find(fate => fate.outcome === "delivered" && fate.receivers.includes(event.device));
  return { fates: [], causes: received ? [{ ...received, receivers: [event.device] }, ...causes] : [], effects: [], events: [] };
}

watch(["selected"], oneAtATime(async () => {
  const { selected } = state, relatives = selected && await relativesOf(selected);
  change({ relatives });
  if (selected) showSelection(selected, relatives);
  else fill("selection");
}));

watch(["run", "time", "devices"], () => {
  const { run, time } = state, device = state.devices.at(-1);
  if (device === undefined) return fill("device");
  const joules = run.kind(device) === "sink" ? undefined : run.batteriesAt(time)?.(device), conditions = run.conditions(device, time);
  fill("device", html("h2", {}, run.title(device)), table([
    ["position", `${run.position(device, time).map(metres => metres.toFixed(1)).join(", ")} m`],
    joules !== undefined && ["battery, about", `${number(joules)} J (${Math.round(100 * joules / run.capacity(device))} %)`],
    ["state", conditions.join(", ") || "running"],
  ]));
});

function jumpTo(violation) {
  const devices = violation.devices.map(name => state.run.find(name));
  seek(violation.time, { violation, devices: devices.length ? devices : state.devices, selected: violation.cause === null ? null : { id: violation.cause } });
}

watch(["run"], () => {
  const { violations, summary, gaps, scene } = state.run;
  const entries = violations.map(violation => entry("violation", () => jumpTo(violation), violation.invariant, `at ${instant(violation.time)}: ${violation.detail}`));
  fill("violations", entries.length > 0 && [html("h2", { className: "bad" }, "Violations"), html("div", { className: "entries" }, entries)]);
  const counts = ["delivered", "dropped"].map(fate => [`messages ${fate}`, summary?.messages[fate]]);
  fill(
    "results",
    summary && [html("h2", {}, "Results"), table([...Object.entries(summary.metrics), ...counts].map(([name, value]) => [name, number(value)]))],
    list("Faults", scene.faults.map(fault => entry("fault", () => seek(fault.from_s), fault.kind, fault.text))),
    [...gaps, ...summary?.notices ?? []].map(text => html("p", { className: "note" }, text)));
});
