// Where rows come from: the excerpt inside report.html, or the server. Both answer the same questions.
// A query has devices (numbers), type, from and to (seconds), limit, newest, and chatter, which may be false.
import { countWhile } from "format.js";

const MOST_RELATIVES = 100;

export const bytesOf = async base64 => (await fetch(`data:;base64,${base64}`)).arrayBuffer();

export async function unpack(base64) {
  return new Response(new Blob([await bytesOf(base64)]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

async function request(path, keys) {
  const response = await fetch(`api/${path}?${new URLSearchParams(keys)}`).catch(() => {
    throw new Error("The server has stopped. Open report.html in the run's folder, or start wrsn view.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const pending = new Set();

export function ask(path, keys = []) {
  const answer = request(path, keys).finally(() => pending.delete(answer));
  pending.add(answer);
  return answer;
}

/** Lets a live run's process end, once it has answered all that was asked. */
export async function sayGoodbye() {
  await Promise.allSettled(pending);
  await ask("goodbye").catch(() => {});
}

export function serverSource(run) {
  const keysOf = ({ devices = [], ...rest }) =>
    [...devices.map(device => ["device", run.name(device)]), ...Object.entries(rest).filter(([, value]) => value !== undefined)];
  return {
    messages: query => ask("messages", keysOf(query)),
    events: query => ask("events", keysOf(query)),
    relatives: id => ask("message", { id }),
    spending: number => ask("spending", { number }),
    lacks: () => false,
  };
}

function select(rows, timeOf, narrow, { from = 0, to = Infinity, type, limit, newest }) {
  const first = countWhile(rows, row => timeOf(row) < from), end = countWhile(rows, row => timeOf(row) <= to), found = [];
  for (let step = 0; step < end - first && found.length < limit; step++) {
    const row = rows[newest ? end - 1 - step : first + step], kept = (!type || row.type === type) && narrow(row);
    if (kept) found.push(kept);
  }
  return found;
}

function narrowMessage(message, devices) {
  if (!devices || devices.includes(message.sender)) return message;
  const receivers = message.receivers.filter(receiver => devices.includes(receiver));
  return receivers.length > 0 && { ...message, receivers };
}

export function excerptSource(run) {
  const { messages, events, messages_until, fleet_messages_until, events_until } = run.rows;
  const bySending = messages.toSorted((a, b) => a.sent - b.sent), byId = Map.groupBy(messages, message => message.id);
  const isHidden = (message, { chatter }) => chatter === false && run.scene.chatter.includes(message.type);

  function causesOf(effect) {
    const chain = [];
    while (effect && chain.length < MOST_RELATIVES) {
      const { sender, sent, cause } = effect;
      effect = byId.get(cause)?.findLast(fate => fate.outcome === "delivered" && fate.at <= sent && fate.receivers.includes(sender));
      if (effect) chain.push({ ...effect, receivers: [sender] });
    }
    return chain;
  }

  return {
    messages: async query => select(bySending, row => row.sent, row => !isHidden(row, query) && narrowMessage(row, query.devices), query),
    events: async query => select(events, row => row.at, row => (query.devices?.includes(row.device) ?? true) && row, query),
    relatives: async id => ({
      fates: byId.get(id) ?? [],
      causes: causesOf(byId.get(id)?.[0]),
      effects: messages.filter(message => message.cause === id).slice(0, MOST_RELATIVES),
      events: events.filter(event => event.cause === id).slice(0, MOST_RELATIVES),
    }),
    spending: async device => run.spending?.[device] ?? null,
    /** Whether the trace may have rows for some devices at a time that this page lacks. */
    lacks(devices, time) {
      const needsAll = devices.some(device => device < run.sensors) || time < run.traffic?.cut_at;
      return [events_until, needsAll ? messages_until : fleet_messages_until].some(until => until !== null && time >= until);
    },
  };
}
