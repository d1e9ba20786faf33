// How the steps and solves went, and where the time went.

function historyPanel(data, field, label, title, { mustVary = false, log = false } = {}) {
  const curve = data.history.find(one => one.name === "run" && one.field === field), line = curve && lineOf(curve, label, inkOf(0));
  const isShown = line?.x.length > 1 && !(mustVary && line.y.every(value => value === line.y[0]));
  return isShown && panel(title, chart(data.clock, { label, log, fromZero: !log }, [line]));
}

function bars(entries) {
  const shown = entries.filter(([, seconds]) => seconds > 0), total = shown.reduce((sum, [, seconds]) => sum + seconds, 0);
  return html("div", { class: "bars" }, shown.map(([name, seconds]) =>
    [html("span", {}, name), html("div", {}, html("i", { style: `width: ${100 * seconds / total}%` })), html("span", { class: "number" }, duration(seconds))]));
}

function solverSection(data) {
  const { timing, solver, memory, adapt } = data.summary ?? {}, [least, most] = extent([memory?.peak_bytes ?? []]).map(bytes => short(bytes / 1e6, 3));
  const charts = [
    historyPanel(data, "step", caption({ label: "Step", unit: data.axes.time.unit }), "Length of a time step"),
    historyPanel(data, "wall_per_step", "Wall time (s)", "Wall time of a step, with its output", { log: true }),
    historyPanel(data, "iterations_per_solve", "Iterations", "Iterations of a linear solve"),
    historyPanel(data, "solves_per_step", "Solves", "Linear solves in a step"),
  ].filter(Boolean);
  const figures = [
    ...solver ? [["Linear solves", whole(solver.solves)], ["Iterations of a solve, mean", solver.iterations_mean],
      ["Iterations of a solve, most", solver.iterations_max], ["Largest relative residual", short(solver.residual_max ?? NaN, 2)]] : [],
    ...timing?.ns_per_node_stage && data.run.dimension > 0 && !solver ? [["Time for a node in a stage (ns)", short(timing.ns_per_node_stage, 3)]] : [],
    ...adapt ? [["Share of the unknowns of a uniform mesh", short(adapt.dof_fraction ?? NaN, 3)]] : [],
    ...memory ? [["Peak memory of a rank (MB)", least === most ? most : `${least} to ${most}`]] : [],
  ];
  const phases = Object.entries(timing?.phases ?? {}).map(([name, seconds]) => [name.replace("_", " "), seconds]).sort((a, b) => b[1] - a[1]);
  return (charts.length > 0 || timing) && grid(
    charts,
    timing && panel("Wall time", bars([["set-up", timing.setup_s], ["stepping", timing.stepping_s], ["output", timing.output_s]]),
      table(["Figure", "Value"], figures)),
    phases.some(([, seconds]) => seconds > 0) && panel("Phases of stepping, as means over the ranks", bars(phases)));
}
