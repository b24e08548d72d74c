// Builds elements. Strings only ever become text nodes, so nothing from a run can be taken for markup.

export const byId = id => document.getElementById(id);

export function html(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** A line of a list in the side panel, to click on. */
export const entry = (kind, onclick, title, detail) =>
  html("button", { className: `entry ${kind}`, onclick }, html("b", {}, title), " ", html("span", { className: "faint" }, detail));

export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export function fill(id, ...children) {
  byId(id).replaceChildren(...children.flat().filter(Boolean));
}

export function showText(id, text) {
  Object.assign(byId(id), { textContent: text ?? "", hidden: !text });
}

/** Wraps a query so that one runs at a time, and the last request is never lost. */
export function oneAtATime(work, pauseMs = 0) {
  let busy = false, again = false;
  return async () => {
    again = true;
    if (busy) return;
    for (busy = true; again; await new Promise(done => setTimeout(done, pauseMs))) {
      again = false;
      await work().catch(error => showText("problem", error.message));
    }
    busy = false;
  };
}
