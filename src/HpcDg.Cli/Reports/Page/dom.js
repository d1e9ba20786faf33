// Builds elements. Text only ever becomes a text node, so nothing that a user has named can act as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) node.setAttribute(name, value === true ? "" : value);
  }
  return show(node, ...children);
}

/** Replaces the children of a node. Lists are flattened, and what is false or missing is left out. */
function show(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(child => child || child === 0));
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const row = (...children) => html("div", { class: "row" }, children);
const grid = (...children) => html("div", { class: "grid" }, children);
const remark = (...children) => html("p", { class: "remark" }, children);
const panel = (title, ...children) => html("figure", {}, html("figcaption", {}, title), children);

/** A cell that is a number is formatted. The first `named` columns are text. */
function table(headings, rows, named = 1) {
  const cells = (tag, values) => html("tr", {}, values.map((value, k) =>
    html(tag, { class: k >= named && "number" }, typeof value === "number" ? short(value) : value ?? "–")));
  return rows.length > 0 && html("div", { class: "table" },
    html("table", {}, html("thead", {}, cells("th", headings)), html("tbody", {}, rows.map(values => cells("td", values)))));
}

/** Where a pointer is, in the units that an element was drawn in. */
function pointerIn(node, event, width) {
  const box = node.getBoundingClientRect(), scale = width / box.width;
  return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
}

const tip = html("div", { class: "tip", hidden: true });

function showTip(event, lines) {
  tip.hidden = !lines;
  if (!lines) return;
  show(tip, lines.map(line => html("div", {}, line)));
  const left = event.clientX + 16 + tip.offsetWidth < innerWidth ? event.clientX + 16 : event.clientX - 16 - tip.offsetWidth;
  Object.assign(tip.style, { left: `${left}px`, top: `${Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4)}px` });
}
