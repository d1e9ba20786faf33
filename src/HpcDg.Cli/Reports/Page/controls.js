// The controls of the page. Each calls back when the user changes it, and holds its state in `value`.

const Inks = ["#1d63b5", "#d9541e", "#1f9160", "#8e4fb8", "#c79100", "#0f9bb0", "#c93a7c", "#6b7a1f", "#7a5540", "#566273"];
const inkOf = index => Inks[index % Inks.length];

const button = (text, onclick, title) => html("button", { type: "button", onclick, title, "aria-label": title }, text);

/** One of some options, each a value and its text: as tabs if they are few. */
function choice(name, options, onchange) {
  const control = { value: options[0]?.[0] };
  const choose = index => {
    control.value = options[index][0];
    tabs.forEach((tab, k) => tab.setAttribute("aria-pressed", k === index));
    onchange();
  };
  const isShort = options.length <= 12 && options.reduce((length, [, text]) => length + text.length + 3, 0) < 140;
  const tabs = isShort ? options.map(([, text], k) => html("button", { type: "button", "aria-pressed": `${k === 0}`, onclick: () => choose(k) }, text)) : [];
  control.node = options.length > 1 && (isShort
    ? html("div", { class: "tabs", role: "group", "aria-label": name }, tabs)
    : html("label", {}, name, html("select", { onchange: event => choose(event.target.selectedIndex) }, options.map(([, text]) => html("option", {}, text)))));
  return control;
}

function toggle(text, value, onchange) {
  const control = { value };
  const box = html("input", { type: "checkbox", checked: value, onchange: () => { control.value = box.checked; onchange(); } });
  return Object.assign(control, { node: html("label", {}, box, text) });
}

function search(what, onchange) {
  const box = html("input", { type: "search", placeholder: `Find ${what}`, "aria-label": `Find ${what}`, oninput: onchange });
  return { node: box, matches: name => name.toLowerCase().includes(box.value.trim().toLowerCase()) };
}

/** Any number of species. It doubles as the legend: `value` maps each chosen name to its ink. */
function speciesPicker(names, first, onchange) {
  const control = { value: new Map() }, chips = html("div", { class: "chips" }), finder = search("species", () => draw());
  const add = name => {
    const used = [...control.value.values()];
    control.value.set(name, control.value.get(name) ?? Inks.find(ink => !used.includes(ink)) ?? inkOf(used.length));
  };
  const change = act => () => { act(); draw(); onchange(); };
  const draw = () => show(chips, names.filter(finder.matches).map(name => html(
    "button", { type: "button", "aria-pressed": `${control.value.has(name)}`, onclick: change(() => control.value.delete(name) || add(name)) },
    html("i", { style: `background: ${control.value.get(name) ?? "#d5dae1"}` }), name)));
  first.forEach(add);
  draw();
  const all = button("All", change(() => names.filter(finder.matches).forEach(add))), none = button("None", change(() => control.value.clear()));
  return Object.assign(control, { node: [names.length > 10 && row(finder.node, all, none), chips] });
}

/** Species that lie more than two decades apart need a logarithmic axis. */
function spanDecades(peaks) {
  const [low, high] = extent([peaks], peak => peak > 0);
  return high > 100 * low;
}
