// The sequence chart's controls, and the rows around the present time. sequence-figure.js draws them.
import { byId, fill, html, oneAtATime, showText } from "dom.js";
import { exportButtons } from "export.js";
import { HEAD, ROW, drawHead, drawRows, layOut } from "sequence-figure.js";
import { SvgPen } from "pen.js";
import { change, seek, state, watch } from "state.js";

const ROWS_EACH_WAY = 60, NANOSECOND = 1e-9;
const body = byId("sequence"), type = byId("type"), adder = byId("add-device"), noChatter = byId("no-chatter");
let rows = [], past = 0, chart = null;

/** One row for each message, with all its fates, and one for each event. A fact comes before what its handler sent. */
function rowsOf(messages, events) {
  return [
    ...events.map(event => ({ time: event.at, event })),
    ...[...Map.groupBy(messages, message => message.id).values()].map(fates => ({ time: fates[0].sent, fates })),
  ].sort((a, b) => a.time - b.time);
}

async function rowsOn(side) {
  const query = { ...side, devices: state.devices, type: type.value || undefined, chatter: !noChatter.checked, limit: ROWS_EACH_WAY };
  const found = state.devices.length ? await Promise.all([state.source.messages(query), state.source.events(query)]) : [[], []];
  return rowsOf(...found.map(list => side.newest ? list.toReversed() : list));
}

function draw() {
  if (!state.run) return;
  const { run, devices, selected, relatives } = state;
  chart = layOut({ run, devices, selected, rows, past, causes: new Set(relatives?.causes.map(cause => cause.id)), width: body.clientWidth });
  const head = new SvgPen(chart.width, HEAD), lines = new SvgPen(chart.width, Math.max(body.clientHeight, rows.length * ROW + 6));
  drawHead(head, chart, 0);
  drawRows(lines, chart, row => change({ selected: row.event ? { event: row.event } : { id: row.fates[0].id } }));
  fill("lanes", head.root);
  fill("sequence", lines.root);
}

function noteOf() {
  if (!state.devices.length) return "Click a device on the map, or add one by name. Shift-click adds to the choice.";
  if (state.source.lacks(state.devices, state.time)) return "This file lacks some rows for this time; wrsn view reads the whole trace.";
  if (state.time > (state.run.traffic?.cut_at ?? Infinity)) return "The trace reached its size budget before this time, so it lacks some messages.";
  return rows.length ? "" : "The trace has nothing for this choice.";
}

const load = oneAtATime(async () => {
  const [before, after] = await Promise.all([rowsOn({ to: state.time, newest: true }), rowsOn({ from: state.time + NANOSECOND })]);
  past = Math.min(before.length, ROWS_EACH_WAY);
  rows = [...before.slice(-ROWS_EACH_WAY), ...after.slice(0, ROWS_EACH_WAY)];
  showText("sequence-note", noteOf());
  draw();
  body.scrollTop = (past - Math.floor(body.clientHeight / ROW * 0.6)) * ROW;
}, 120);

function rowsInSight() {
  const first = Math.round(body.scrollTop / ROW);
  return { first, shown: rows.slice(first, first + Math.floor(body.clientHeight / ROW)) };
}

function figure() {
  const { first, shown } = rowsInSight(), pen = new SvgPen(chart.width, HEAD + shown.length * ROW + 6);
  drawRows(pen, { ...chart, rows: shown, past: past - first, top: HEAD });
  drawHead(pen, chart);
  return pen.root;
}

adder.oninput = () => adder.setCustomValidity("");
adder.onchange = () => {
  const device = state.run.find(adder.value.trim());
  if (device === null) {
    adder.setCustomValidity(adder.value && "There is no such device. Names look like sensor-3, vehicle-0 and sink-0.");
    adder.reportValidity();
    return;
  }
  adder.value = "";
  change({ devices: [...new Set([...state.devices, device])] });
};
type.onchange = noChatter.onchange = load;
byId("earlier").onclick = () => rows.length && seek(Math.min(rowsInSight().shown[0].time, state.time - NANOSECOND));
byId("later").onclick = () => past < rows.length && seek(Math.max(rowsInSight().shown.at(-1).time, rows[past].time));
fill("sequence-export", exportButtons("sequence", figure));

watch(["run"], () => {
  byId("chatter").hidden = !state.run.scene.chatter.some(name => name in (state.run.traffic?.types ?? {}));
  if (type.length === state.run.types.length + 1) return;
  const chosen = type.value;
  fill("type", html("option", { value: "" }, "All types"), state.run.types.map(name => html("option", {}, name)));
  type.value = chosen;
});
watch(["devices"], () => fill("chosen", state.devices.map(device => html("button", {
  title: "Remove", onclick: () => change({ devices: state.devices.filter(other => other !== device) }),
}, `${state.run.title(device)} ×`))));
watch(["run", "time", "devices"], load);
watch(["selected", "relatives"], draw);
new ResizeObserver(draw).observe(body);
