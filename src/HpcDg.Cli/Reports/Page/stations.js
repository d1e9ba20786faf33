// Series at the stations, with their observations.

const StationsAtOnce = 12;

function comparisonTable({ stations, fields }) {
  const rows = stations.filter(curve => curve.observed).map(({ name, field, observed }) =>
    [name, caption(fields[field]), whole(observed.count), observed.rms, observed.bias]);
  return rows.length > 0 && panel("Against observations", table(["Station", "Field", "Observations", "RMS error", "Bias"], rows, 2),
    remark("The bias is the mean of computed less observed. Both figures leave out times outside the run, and times when a station is dry."));
}

function stationPanel(data, curve, size) {
  const quantity = data.fields[curve.field], { observed } = curve, lines = [lineOf(curve, "computed", inkOf(0))];
  if (observed) lines.unshift(lineOf(observed, "observed", inkOf(1), { isDotted: true }));
  const score = observed?.count > 0 && `RMS error ${measured(observed.rms, quantity.unit, 3)} · bias ${measured(observed.bias, quantity.unit, 3)}`;
  const isDry = lines.at(-1).y.every(Number.isNaN) && data.run.water;
  return panel([curve.name, (score || isDry) && html("small", {}, score || "never wet")],
    chart(data.clock, { label: caption(quantity) }, lines, size), observed && legend(lines.reverse()));
}

function stationCharts(data) {
  const plots = grid(), more = row(), names = [...new Set(data.stations.map(curve => curve.field))];
  const draw = (most = StationsAtOnce) => {
    const curves = data.stations.filter(curve => curve.field === field.value && finder.matches(curve.name));
    curves.sort((a, b) => Boolean(b.observed) - Boolean(a.observed));
    plots.classList.toggle("single", curves.length === 1);
    show(plots, curves.slice(0, most).map(curve => stationPanel(data, curve, curves.length === 1 ? [Full[0], 320] : Half)));
    show(more, curves.length > most && button(`Show more (${whole(curves.length - most)} left)`, () => draw(2 * most)));
  };
  const field = choice("Field", names.map(name => [name, data.fields[name].label]), () => draw()), finder = search("stations", () => draw());
  draw();
  return [row(field.node, data.stations.length > StationsAtOnce * names.length && finder.node), plots, more];
}

/** The species of a box share one chart. At first it has those that were observed, and those that change most. */
function boxChart(data) {
  const plot = html("div"), curves = new Map(data.stations.map(curve => [curve.field, curve]));
  const ranges = new Map(data.stations.map(curve => [curve.field, extent([curve.y()])]));
  const interest = name => curves.get(name).observed ? Infinity : ranges.get(name)[1] - ranges.get(name)[0] || 0;
  const first = curves.size <= Inks.length ? [...curves.keys()] : [...curves.keys()].sort((a, b) => interest(b) - interest(a) || 0).slice(0, 8);
  const draw = () => {
    const lines = [...picker.value].flatMap(([name, ink]) =>
      [lineOf(curves.get(name), name, ink),
        ...curves.get(name).observed ? [lineOf(curves.get(name).observed, `${name}, observed`, ink, { isDotted: true })] : []]);
    const across = logTime.value ? { label: data.clock.own, text: data.clock.text, log: true } : data.clock;
    show(plot, chart(across, { label: speciesLabel(data, [...picker.value.keys()]), log: log.value }, lines, Full));
  };
  const picker = speciesPicker([...curves.keys()], first, draw), logTime = toggle("Logarithmic time", false, draw);
  const log = toggle("Logarithmic axis", curves.size > Inks.length || spanDecades(first.map(name => ranges.get(name)[1])), draw);
  draw();
  return [row(log.node, logTime.node), plot, picker.node];
}

function stationsSection(data) {
  if (data.stations.length === 0 || data.stations[0].x().length === 0) return null;
  const values = () => table(["Station", "Field", "Value"], data.stations.map(curve => [curve.name, caption(data.fields[curve.field]), curve.y()[0]]), 2);
  return [data.stations[0].x().length === 1 ? values() : data.run.dimension === 0 ? boxChart(data) : stationCharts(data), comparisonTable(data)];
}
