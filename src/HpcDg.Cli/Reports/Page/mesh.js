// The mesh, coloured by the rank that owns each element or by its degree.

/** Ranks that are next in number get colours that are far apart. */
function rankColour(rank) {
  const [red, green, blue] = [0, 1, 2].map(k => Math.round(196 + 48 * Math.cos(rank * 2.39996 + 3.7 - k * 2.094)));
  return packed(red, green, blue);
}

function meshSection(data) {
  if (data.states.length === 0) return null;
  const frames = data.states.filter((frame, k) => frame.on !== data.states[k - 1]?.on && (k === 0 || frame.occasion !== "Failure"));
  const tagRange = part => extent(frames.map(frame => frame.surface().pieces.filter((_, k) => k % 4 === 3).map(part)));
  const [lowest, highest] = tagRange(Tag.degree), ranks = tagRange(Tag.rank)[1] + 1, degrees = [lowest - 0.5, highest + 0.5];
  const shade = colouring(data.colours.speed, [lowest - 0.5, highest + 0.5 + 0.4 * (highest - lowest + 1)]);
  const parts = [{ name: "Partition", label: "Rank", of: Tag.rank, colour: rankColour }, { name: "Degree", label: "Degree", of: Tag.degree, colour: shade }];
  const map = new MapView(data), line = html("div"), count = remark(), isLine = data.run.dimension === 1;

  const draw = () => {
    const surface = time.value.surface(), { label, of, colour } = part.value;
    const range = of === Tag.rank ? [-0.5, ranks - 0.5] : degrees, byValue = Array.from({ length: range[1] + 0.5 }, (_, value) => colour(value));
    show(count, `${whole(surface.elements)} elements of degree ${lowest === highest ? lowest : `${lowest} to ${highest}`}`,
      `, on ${whole(ranks)} rank${ranks > 1 ? "s" : ""}. `,
      surface.isMerged && "They are too many to draw one by one.");
    if (isLine) return show(line, meshLine(data, surface, part.value, range));
    map.show({
      surface, slice: slice.value, edges: true, bar: range[1] - range[0] <= 32 && range[1] - range[0] > 1 && { label, range, colour, isWhole: true },
      colourAt: raster => pixel => byValue[of(raster.tagAt(pixel))],
      describe: (raster, pixel) => parts.map(one => `${one.label} ${one.of(raster.tagAt(pixel))}`),
    });
  };
  const part = choice("Colour by", (lowest < highest ? parts.reverse() : parts).map(one => [one, one.name]), draw);
  const time = timeline(data, frames, draw), slice = slicePicker(data, draw);
  draw();
  const sizes = [["elements", "Elements"], ["nodes", "Nodes"]].map(([field, label]) =>
    historyPanel(data, field, label, `${label} in time`, { mustVary: true }));
  return [row(part.node, slice.node, !isLine && map.buttons), isLine ? line : map.canvas, frames.length > 1 && time.node, count, grid(sizes)];
}

function meshLine(data, surface, { label, of }, range) {
  const { points, tags } = pointsAlong(surface), x = points.map(point => surface.x[point]), y = tags.map(of);
  const starts = values => values.filter((_, k) => !surface.isMerged && (k === x.length - 1 || (k % 2 === 0 && tags[k] & 1)));
  const up = { label, range, ticks: (...span) => ticks(...span).filter(({ at }) => Math.abs(at - Math.round(at)) < 1e-9) };
  return chart({ label: caption(data.axes[0]) }, up,
    [{ x, y, name: label, ink: inkOf(0) }, { x: starts(x), y: starts(y), ink: Dark, isDotted: true }], [Full[0], 200]);
}
