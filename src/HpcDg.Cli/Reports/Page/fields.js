// Maps of the fields.

/** The fields that tell of the whole run, each with the one frame that has it. The last field of such a frame is only the depth. */
const analysesOf = ({ frames }) => frames.filter(isAnalysis).flatMap(frame => Object.keys(frame.values).slice(0, -1).map(name => ({ name, frame })));

/** A range and colours for one time alone. A tide that is high everywhere has no zero to diverge about. */
function fitted({ colours }, values) {
  const [low, high] = extent([values]), reach = Math.max(-low, high);
  return colours !== "diverging" ? { colours, low, high } : low < 0 && high > 0 ? { colours, low: -reach, high: reach } : { colours: "sequential", low, high };
}

/** Paints a field. Where it has no value there is land, shaded by its height, or in a failed state the fault itself. */
function fieldScene(data, frame, name, isRescaled) {
  const quantity = data.fields[name], values = frame.values[name](), period = quantity.colours === "cyclic" ? 360 : 0;
  const { colours, low, high } = (isRescaled || frame.occasion === "Failure") && !period ? fitted(quantity, values) : quantity, range = opened([low, high]);
  const depth = data.run.water ? frame.values.depth() : null, colour = colouring(data.colours[colours], range);
  const land = depth && colouring(data.colours.land, opened(extent([depth.filter((_, k) => Number.isNaN(values[k]))])).reverse());
  const absent = { Failure: "dry, or not finite", Harmonics: "dry at times" }[frame.occasion] ?? (depth ? "dry" : "no value");
  return {
    values,
    isDark: colours === "sequential",
    surface: frame.surface(),
    bar: { label: caption(quantity), range, colour },
    colourAt: raster => pixel => {
      const value = raster.valueAt(pixel, values, period);
      return !Number.isNaN(value) ? colour(value) : land ? land(raster.valueAt(pixel, depth)) : packed(150, 155, 165);
    },
    describe: (raster, pixel) => {
      const value = raster.valueAt(pixel, values, period);
      return [`${quantity.label}: ${Number.isNaN(value) ? absent : measured(value, quantity.unit, 3)}`,
        ...depth && name !== "depth" ? [`Bed level: ${measured(-raster.valueAt(pixel, depth), "m", 3)}`] : []];
    },
  };
}

function describeExtremes(map, { values, surface, slice }, unit) {
  let lowest = -1, highest = -1, hasGaps = false;
  eachPiece(surface, slice, (a, b, c) => {
    for (const point of [a, b, c]) {
      if (Number.isNaN(values[point])) hasGaps = true;
      else [lowest, highest] = [values[point] >= values[lowest] ? lowest : point, values[point] <= values[highest] ? highest : point];
    }
  });
  const tell = point => `${measured(values[point], unit)} at (${map.describePlace([surface.x[point], surface.y[point]])})`;
  return [
    lowest >= 0 && (values[lowest] === values[highest]
      ? `${measured(values[lowest], unit)} everywhere. ` : `Lowest ${tell(lowest)}; highest ${tell(highest)}. `),
    hasGaps && map.data.run.water && "The colour of sand marks land, and other places without a value. ",
    Math.abs(map.stretch - 1) > 0.01 && "The axes are not to the same scale. ",
  ];
}

function rangeChart(data, name) {
  const [low, high] = ["min", "max"].map(field => data.history.find(curve => curve.name === name && curve.field === field));
  const lines = high && low ? [lineOf(high, "highest", inkOf(1)), lineOf(low, "lowest", inkOf(0))] : [];
  return lines[0]?.x.length > 3 &&
    panel(["Range over the whole map", legend(lines)], chart(data.clock, { label: caption(data.fields[name]) }, lines, [Full[0], 210]));
}

function fieldsSection(data) {
  if (data.states.length === 0) return null;
  if (data.run.dimension === 1) return profiles(data);
  const map = new MapView(data), extremes = remark(), below = html("div");
  const draw = () => {
    const { name, frame = time.value } = layer(), scene = { ...fieldScene(data, frame, name, rescale.value), slice: slice.value };
    const arrows = name === "speed" && data.run.water && { u: frame.values.u(), v: frame.values.v() };
    map.show({ ...scene, arrows, edges: edges.value, stations: data.run.dimension === 2 });
    map.canvas.setAttribute("aria-label", `Map of ${scene.bar.label}`);
    show(extremes, describeExtremes(map, scene, data.fields[name].unit));
  };
  const choose = () => {
    if (time.node) time.node.hidden = !field.value || (data.run.water && field.value === "depth");
    if (analysis.node) analysis.node.hidden = Boolean(field.value);
    show(below, rangeChart(data, layer().name));
    draw();
  };
  const names = Object.keys(data.states[0].values), analysis = choice("Analysis", analysesOf(data).map(one => [one, data.fields[one.name].label]), choose);
  const field = choice("Field", [...names.map(name => [name, data.fields[name].label]), ...analysis.value ? [[null, "Whole run"]] : []], choose);
  const layer = () => field.value ? { name: field.value } : analysis.value;

  // The map that the page opens with should not be of one colour.
  const [low, high] = extent([data.states.at(-1).values[names[0]]()]), isFlat = high - low < (data.fields[names[0]].high - data.fields[names[0]].low) / 5;
  const time = timeline(data, data.states, draw), slice = slicePicker(data, draw);
  const rescale = toggle("Fit colours to each time", isFlat, draw), edges = toggle("Mesh", false, draw);
  choose();
  return [
    row(field.node, analysis.node, slice.node),
    row(data.states.length > 1 && rescale.node, !data.states[0].surface().isMerged && edges.node, map.buttons),
    map.canvas, time.node, extremes, below,
  ];
}
