// Puts the page together from the sections that have something to show.

loadData().then(data => {
  arrangeFrames(data);
  data.clock = clockOf(data);
  const sections = [
    ["Fields", fieldsSection], [data.run.dimension === 0 ? "Species" : "Stations", stationsSection],
    ["Results", data.run.dimension > 0 ? resultsSection : boxResults], ["Budgets", budgetsSection],
    ["Mesh", meshSection], ["Solver", solverSection], ["About", aboutSection],
  ].map(([name, build]) => ({ name, id: name.toLowerCase(), content: build(data) })).filter(section => section.content);

  document.body.append(
    header(data),
    html("nav", {}, html("div", {}, sections.map(({ name, id }) => html("a", { href: `#${id}` }, name)))),
    html("main", {}, sections.map(({ name, id, content }) => html("section", { id }, html("h2", {}, name), content))),
    html("footer", {}, "Computed with HpcDg"),
    tip);
});
