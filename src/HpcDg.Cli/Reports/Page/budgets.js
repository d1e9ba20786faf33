// What the run has gained and lost of water and of each species.

function budgetsSection(data) {
  const { run } = data, volume = run.dimension === 1 ? "m²" : "m³";
  const unitOf = name => !run.water ? "" : name === "water" ? volume : data.fields[name]?.unit && `${data.fields[name].unit} · ${volume}`;
  const rows = Object.entries(data.summary?.budgets ?? {}).map(([name, budget]) =>
    [caption({ label: name, unit: unitOf(name) }), budget.initial, budget.final, budget.inflow, budget.sources, short(budget.residual ?? NaN, 2)]);

  // Where nothing comes or goes, a chart would show only rounding.
  const moves = curve => ["inflow", "sources"].includes(curve.field) && curve.y().length > 2 && curve.y().some(Boolean);
  const names = [...new Set(data.history.filter(moves).map(curve => curve.name))], plot = html("div");
  if (rows.length + names.length === 0) return null;

  const draw = () => {
    const line = (field, name, k, style) => lineOf(data.history.find(curve => curve.name === account.value && curve.field === field), name, inkOf(k), style);
    const lines = [line("change", "change in content", 0), line("inflow", "net inflow", 1, { isDashed: true }),
      line("sources", "sources and reactions", 2, { isDashed: true })];
    const label = caption({ label: `Amount of ${account.value}`, unit: unitOf(account.value) });
    show(plot, panel(["Since the start", legend(lines)], chart(data.clock, { label }, lines, [Full[0], 260])));
  };
  const account = choice("Budget", names.map(name => [name, name]), draw), hasChart = names.length > 0 && run.dimension > 0;
  if (hasChart) draw();
  return (hasChart || rows.length > 0) && [
    table(["", "Initial", "Final", "Net inflow", "Sources", "Residual"], rows),
    rows.length > 0 && remark("The residual is what the four amounts fail to balance by, over the largest of them."),
    hasChart && [row(account.node), plot],
  ];
}
