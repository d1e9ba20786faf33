// The head of the page, the figures at the end of the run, and the notes and the case at its foot.

const Methods = { dg: "Discontinuous Galerkin", sem: "Spectral elements", fv: "Finite volumes" };

function header({ run, summary, history, stations, clock, axes }) {
  const status = summary?.status ?? "unfinished", isSteady = run.field_times === 1;
  const reached = summary?.time ?? extent([...history.slice(4, 5), ...stations.slice(0, 1)].map(curve => curve.x()))[1], span = reached - run.start;
  const kind = run.dimension === 0 ? "Well-mixed box" : run.method && `${Methods[run.method]} in ${run.dimension}D`;
  const period = isSteady ? "steady state" : run.method && Number.isFinite(reached) && `${clock.text(run.start)} to ${clock.text(reached).replace("t = ", "")}`;
  const timing = summary?.timing, facts = [
    !isSteady && run.method && Number.isFinite(span) && ["Simulated", axes.time.unit === "s" ? duration(span) : measured(span, axes.time.unit)],
    run.dimension > 0 && summary && ["Elements", whole(summary.elements)],
    run.dimension > 0 && summary && ["Nodes", whole(summary.nodes)],
    run.dimension === 0 && ["Species", whole(run.fields.length)],
    !isSteady && summary && ["Steps", whole(summary.steps)],
    summary && ["Ranks", whole(summary.ranks)],
    timing && ["Wall time", duration(timing.setup_s + timing.stepping_s + timing.output_s)],
  ];
  const warning = {
    failed: summary?.error,
    stopped: "The run was stopped before its end, at a checkpoint. It can go on with --restart latest.",
    unfinished: "The run had not ended when this report was made: it was still going, or had been killed.",
  }[status];
  return html("header", {},
    html("div", { class: "kind" }, html("span", { class: `status ${status}` }, status), [kind, period].filter(Boolean).join(" · ")),
    html("h1", {}, run.title),
    warning && html("p", { class: `warning ${status}` }, warning),
    (summary?.warnings ?? []).map(text => html("p", { class: "warning stopped" }, text)),
    html("dl", {}, facts.filter(Boolean).map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)))));
}

function resultsSection({ summary, fields, clock, axes }) {
  const entries = Object.entries(summary?.fields ?? {}), hasErrors = entries.some(([, field]) => field.error);
  const final = table(["Field", "Lowest", "Mean", "Highest", ...hasErrors ? ["L1 error", "L2 error", "Largest error"] : []], entries.map(([name, field]) =>
    [caption(fields[name] ?? { label: name }), field.min, field.mean, field.max, ...hasErrors ? [field.error?.l1, field.error?.l2, field.error?.linf] : []]));

  const highest = summary?.highest ?? {}, regions = Object.entries(highest.regions ?? {}).map(([name, peak]) => [`Run-up in ${name} (m)`, peak]);
  const peaks = [["Elevation (m)", highest.eta], ["Speed (m/s)", highest.speed], ["Run-up (m)", highest.runup], ...regions].filter(([, peak]) => peak);
  const tides = Object.entries(summary?.harmonics?.stations ?? {}).flatMap(([station, { eta }]) =>
    Object.entries(eta ?? {}).filter(([name]) => name !== "mean").map(([name, tide]) => [station, name, tide?.amplitude, tide?.phase]));
  const doubts = Object.values(summary?.harmonics?.constituents ?? {}).map(tide => tide.warning).filter(Boolean);
  return final && [
    panel("At the end of the run", final, hasErrors && remark("Errors are against the exact solution, relative to its own norm.")),
    peaks.length > 0 && panel("Highest over all steps", table(["", "Value", "When", "Where"], peaks.map(([name, { value, time, place }]) =>
      [name, value, clock.text(time), place.map((at, k) => measured(at, axes[k].unit, 6)).join(", ")]))),
    tides.length > 0 && panel("Tidal constituents of the elevation", table(["Station", "Constituent", "Amplitude (m)", "Phase (°)"], tides, 2),
      [...new Set(doubts)].map(doubt => remark(`Take care: ${doubt}.`))),
  ];
}

/** A box has one value of each species, so its range is that in time. */
function boxResults({ summary, stations, fields }) {
  const errors = stations.map(curve => summary?.fields?.[curve.field]?.error?.l2), hasErrors = errors.some(Number.isFinite);
  return table(["Species", "Lowest", "Highest", "Last", ...hasErrors ? ["Relative error"] : []],
    stations.map((curve, k) => [caption(fields[curve.field]), ...extent([curve.y()]), curve.y().at(-1), ...hasErrors ? [errors[k]] : []]));
}

function aboutSection({ run, notes }) {
  return [
    notes.length > 0 ? panel("What is thinned or left out", html("ul", {}, notes.map(note => html("li", {}, note))))
      : remark("No field or station is thinned in this report."),
    run.case && html("details", {}, html("summary", {}, "The case, as it was run"), html("pre", {}, run.case)),
  ];
}
