// The fields of a run in one dimension, as lines.

function profiles(data) {
  const { run, fields } = data, across = { label: caption(data.axes[0]) }, [water, chemistry] = [html("div"), html("div")];
  const species = Object.keys(data.states[0].values).filter(name => run.fields.indexOf(name) >= (run.water ? 3 : 0));
  const along = (frame, name, ink, sign = 1) => {
    const surface = frame.surface(), { points } = pointsAlong(surface), values = frame.values[name]();
    return { x: points.map(point => surface.x[point]), y: points.map(point => sign * values[point]), name: fields[name].label, ink };
  };
  // The axes hold still while the slider moves.
  const ranges = new Map(), rangeOf = name => {
    if (!ranges.has(name)) ranges.set(name, extent(data.states.filter(frame => frame.occasion !== "Failure").map(frame => frame.values[name]())));
    return ranges.get(name);
  };

  const drawWater = frame => {
    const highs = analysesOf(data).filter(layer => layer.name === "eta_max").map(layer => ({ ...along(layer.frame, layer.name, inkOf(1)), isDashed: true }));
    const surface = along(frame, "eta", inkOf(0)), bed = { ...along(frame, "depth", "#8a7655", -1), name: "Bed" };
    const [low, high] = rangeOf("eta"), [shallowest, deepest] = rangeOf("depth"), floor = Math.max(-deepest, low - 3 * (high - low));
    const sea = { x: bed.x, y: surface.y.map((eta, k) => Number.isNaN(eta) ? bed.y[k] : eta), ground: "#dcebf8" };
    const level = { label: "Elevation (m)", range: [floor, Math.max(high, -shallowest)] }, speed = { label: caption(fields.u), range: rangeOf("u") };
    show(water,
      panel(["Water", legend([surface, ...highs, bed])],
        chart(across, level, [sea, { ...bed, name: null, ground: "#e3d5b4" }, bed, surface, ...highs], [Full[0], 320])),
      chart(across, speed, [along(frame, "u", inkOf(0))], [Full[0], 220]));
  };
  const drawSpecies = frame => {
    const names = [...picker.value.keys()], peaks = extent([names.map(name => rangeOf(name)[1])], peak => peak > 0);
    const range = log.value ? [peaks[0] / 10 ** DecadesBelow, peaks[1]] : extent(names.map(rangeOf));
    const lines = names.map(name => along(frame, name, picker.value.get(name)));
    show(chemistry, chart(across, { label: speciesLabel(data, names), log: log.value, range: frame.occasion === "Failure" ? null : range }, lines, Full));
  };
  const draw = () => {
    if (run.water) drawWater(time.value);
    if (species.length > 0) drawSpecies(time.value);
  };
  const time = timeline(data, data.states, draw), picker = speciesPicker(species, species.slice(0, 6), draw);
  const log = toggle("Logarithmic axis", spanDecades(species.slice(0, 6).map(name => rangeOf(name)[1])), draw);
  draw();
  return [water, species.length > 0 && [species.length > 1 && picker.node, row(log.node), chemistry], time.node];
}

/** For an axis that several species share. */
function speciesLabel({ fields }, names) {
  const units = [...new Set(names.map(name => fields[name].unit).filter(Boolean))];
  return names.length === 1 ? caption(fields[names[0]]) : caption({ label: "Concentration", unit: units.join(", ") });
}
