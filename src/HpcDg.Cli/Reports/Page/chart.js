// Line charts, as SVG.

const Half = [540, 270], Full = [1104, 420];

/** What a logarithmic axis shows below the lowest peak. Rounding would otherwise fill it. */
const DecadesBelow = 4;

/** Maps values to pixels. An axis has a label, and may be `log`, or bring its own `range`, `ticks` and `text`. */
function scaleOf(axis, arrays, from, to, margin) {
  const place = axis.log ? Math.log10 : value => value, isShown = value => Number.isFinite(place(value));
  let [low, high] = extent(axis.range ? [axis.range] : arrays, isShown).map(place);
  if (axis.log && margin) low = Math.max(low, extent([arrays.map(values => place(extent([values])[1]))])[0] - DecadesBelow);
  if (axis.fromZero) low = Math.min(low, 0);
  [low, high] = opened([low, high]);
  [low, high] = [axis.fromZero && low === 0 ? 0 : low - margin * (high - low), high + margin * (high - low)];
  const pixel = at => from + (at - low) / (high - low) * (to - from), count = Math.abs(to - from) / (margin ? 45 : 85);
  return {
    of: value => pixel(place(value)),
    ticks: (axis.log ? decades : axis.ticks ?? ticks)(low, high, count).map(({ at, text }) => ({ at: pixel(at), text })),
  };
}

function pathOf(line, x, y) {
  let path = "", isDown = false;
  for (let k = 0; k < line.x.length; k++) {
    const px = x.of(line.x[k]), py = y.of(line.y[k]), isShown = Number.isFinite(px + py);
    const at = `${px.toFixed(1)} ${Math.max(-1e4, Math.min(py, 1e4)).toFixed(1)}`;
    if (isShown) path += isDown && !line.isDotted ? `L${at}` : `M${at}h0`;
    isDown = isShown;
  }
  return path;
}

/** Each line has a name, an ink and arrays x and y. It may be dotted, as observations are, or dashed, or have a `ground` colour below it. */
function chart(across, up, lines, [width, height] = Half) {
  const top = 10, right = width - 18, bottom = height - 44, y = scaleOf(up, lines.map(line => line.y), bottom, top, 0.05);
  const left = 34 + 6.6 * Math.max(4, ...y.ticks.map(tick => tick.text.length)), x = scaleOf(across, lines.map(line => line.x), left, right, 0);
  const cursor = svg("line", { class: "cursor", y1: top, y2: bottom, visibility: "hidden" });
  const draw = line => line.ground
    ? svg("path", { d: `${pathOf(line, x, y)}V${bottom}H${x.of(line.x[0])}z`, fill: line.ground })
    : svg("path", { d: pathOf(line, x, y), stroke: line.ink, class: line.isDotted ? "dots" : line.isDashed ? "line dashed" : "line",
      "stroke-width": line.isDotted ? (line.x.length > 300 ? 2.2 : 4.5) : lines.length > 12 ? 1.2 : 1.8 });

  const hover = event => {
    const [px, py] = pointerIn(node, event, width), away = at => Math.abs(x.of(at) - px);
    const nearest = line => line.x.reduce((best, at, k) => away(at) >= away(line.x[best]) ? best : k, 0);
    const found = lines.filter(line => line.name && line.x.length).map(line => ({ line, k: nearest(line) }));
    const gap = ({ line, k }) => Math.abs(y.of(line.y[k]) - py) || Infinity;
    const near = found.length > 8 ? found.sort((a, b) => gap(a) - gap(b)).slice(0, 8) : found;
    const at = near[0]?.line.x[near[0].k], isIn = near.length > 0 && px >= left && px <= right && Number.isFinite(x.of(at));
    fill(cursor, isIn ? { x1: x.of(at), x2: x.of(at), visibility: "visible" } : { visibility: "hidden" }, []);
    showTip(event, isIn && [across.text?.(at) ?? `${across.label}: ${short(at, 5)}`,
      ...near.map(({ line, k }) => [html("i", { style: `background: ${line.ink}` }), `${line.name}: ${short(line.y[k])}`])]);
  };
  const node = svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${up.label} against ${across.label}`,
    onpointermove: hover, onpointerleave: event => { cursor.setAttribute("visibility", "hidden"); showTip(event); } },
  y.ticks.map(({ at, text }) => [svg("line", { class: "rule", x1: left, x2: right, y1: at, y2: at }),
    svg("text", { x: left - 7, y: at + 4, "text-anchor": "end" }, text)]),
  x.ticks.map(({ at, text }) => [svg("line", { class: "rule", x1: at, x2: at, y1: top, y2: bottom }),
    svg("text", { x: at, y: bottom + 17, "text-anchor": "middle" }, text)]),
  svg("svg", { x: left, y: top, width: right - left, height: bottom - top, viewBox: `${left} ${top} ${right - left} ${bottom - top}` }, lines.map(draw)),
  svg("rect", { class: "border", x: left, y: top, width: right - left, height: bottom - top }),
  svg("text", { class: "label", x: (left + right) / 2, y: height - 6 }, across.label),
  svg("text", { class: "label", transform: `translate(14 ${(top + bottom) / 2}) rotate(-90)` }, up.label),
  cursor);
  return node;
}

const legend = lines => html("div", { class: "legend" }, lines.map(line =>
  html("span", {}, html("i", { class: line.isDotted ? "dot" : "dash", style: `background: ${line.ink}` }), line.name)));

/** A line from a curve of the page's data. */
const lineOf = (curve, name, ink, style) => ({ x: curve.x(), y: curve.y(), name, ink, ...style });
