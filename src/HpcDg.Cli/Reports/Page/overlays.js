// What is drawn over and around the pixels of a map.

const Face = "system-ui, sans-serif", Dark = "#1c2633", Grey = "#566273";

function write(pen, text, x, y, { align = "center", isLabel = false, turn = 0 } = {}) {
  pen.save();
  Object.assign(pen, { font: `${isLabel ? 13 : 12}px ${Face}`, fillStyle: isLabel ? Dark : Grey, textAlign: align, textBaseline: "middle" });
  pen.translate(x, y);
  pen.rotate(turn);
  pen.fillText(text, 0, 0);
  const { width } = pen.measureText(text);
  pen.restore();
  return width;
}

/** `trace` calls back with the two ends of each line. Long paths are slow, so they are stroked in parts. */
function stroke(pen, ink, width, trace) {
  let count = 0;
  Object.assign(pen, { strokeStyle: ink, lineWidth: width });
  pen.beginPath();
  trace((from, to) => {
    pen.moveTo(...from);
    pen.lineTo(...to);
    if (++count % 200) return;
    pen.stroke();
    pen.beginPath();
  });
  pen.stroke();
}

function drawLines(pen, map) {
  const { surface, slice, edges, isDark } = map.scene, at = point => map.toCanvas(surface.x[point], surface.y[point]);
  if (edges && !surface.isMerged) {
    const ink = isDark ? "rgb(255 255 255 / 0.35)" : "rgb(20 30 45 / 0.32)";
    stroke(pen, ink, surface.elements > 5000 ? 0.35 : 0.6, line => eachPiece(surface, slice, (a, b, c, tag) => {
      if (tag & 1) line(at(a), at(b));
      if (tag & 2) line(at(b), at(c));
      if (tag & 4) line(at(c), at(a));
    }));
  }
  stroke(pen, "#39455a", 1, line => eachPiece(surface, slice, (a, b, _, tag) => Tag.isOutline(tag) && line(at(a), at(b))));
}

/** Their lengths go as the root of the speed, over that of the fastest in view, so that a jet does not hide the slow water around it. */
function drawArrows(pen, map) {
  const Gap = 26, { frame, raster } = map, { u, v } = map.scene.arrows, arrows = [];
  for (let y = frame.top + Gap / 2; y < frame.top + frame.height; y += Gap) {
    for (let x = frame.left + Gap / 2; x < frame.left + frame.width; x += Gap) {
      const pixel = map.pixelAt(x, y), [east, north] = pixel === null ? [0, 0] : [raster.valueAt(pixel, u), raster.valueAt(pixel, v)];
      arrows.push({ at: [x, y], speed: Math.hypot(east, north), angle: Math.atan2(-north * map.stretch, east) });
    }
  }
  const [, fastest] = extent([arrows.map(arrow => arrow.speed)]);
  const trace = line => arrows.forEach(({ at, speed, angle }) => {
    const from = ([x, y], far, turn = 0) => [x + far * Math.cos(angle + turn), y + far * Math.sin(angle + turn)];
    const half = 0.45 * Gap * Math.sqrt(speed / fastest), head = from(at, half);
    if (!(half > 2)) return;
    line(from(at, -half), head);
    for (const turn of [-0.45, 0.45]) line(head, from(head, -Math.min(5, half), turn));
  });
  stroke(pen, "rgb(255 255 255 / 0.55)", 2.6, trace);
  stroke(pen, Dark, 1, trace);
}

function drawAxes(pen, map) {
  const { view, frame: { left, top, width, height } } = map, bottom = top + height;
  const isFar = Math.max(view.right - view.left, view.top - view.bottom) >= 5000;
  const [across, up] = map.axes.map((axis, k) => {
    const size = axis.unit === "m" && isFar && (k ? view.top - view.bottom : view.right - view.left) >= 1000 ? 1000 : 1;
    const marks = k ? ticks(view.bottom / size, view.top / size, height / 60) : ticks(view.left / size, view.right / size, Math.max(2, width / 90));
    return { label: caption(size > 1 ? { ...axis, unit: "km" } : axis),
      marks: marks.map(({ at, text }) => ({ text, at: map.toCanvas(at * size, at * size)[k] })) };
  });
  stroke(pen, Grey, 1, line => {
    across.marks.forEach(({ at }) => line([at, bottom], [at, bottom + 4]));
    up.marks.forEach(({ at }) => line([left - 4, at], [left, at]));
  });
  pen.strokeRect(left, top, width, height);
  across.marks.forEach(({ at, text }) => write(pen, text, at, bottom + 15));
  const widest = Math.max(10, ...up.marks.map(({ at, text }) => write(pen, text, left - 8, at, { align: "right" })));
  write(pen, across.label, left + width / 2, bottom + 37, { isLabel: true });
  write(pen, up.label, left - widest - 24, top + height / 2, { isLabel: true, turn: -Math.PI / 2 });
}

/** A name that would cover another is left out, until the map is zoomed. */
function drawStations(pen, map) {
  const { left, top, width, height } = map.frame, taken = [], stations = Object.entries(map.data.run.stations);
  Object.assign(pen, { font: `600 12px ${Face}`, textBaseline: "middle", textAlign: "left",
    strokeStyle: "#fff", fillStyle: Dark, lineJoin: "round", lineWidth: 3 });
  for (const [name, place] of stations) {
    const [x, y] = map.toCanvas(...place);
    if (x < left - 1 || x > left + width + 1 || y < top - 1 || y > top + height + 1) continue;
    pen.beginPath();
    pen.arc(x, y, stations.length > 100 ? 1.5 : 3, 0, 2 * Math.PI);
    pen.stroke();
    pen.fill();
    const length = pen.measureText(name).width, from = x + 8 + length < left + width ? x + 8 : x - 8 - length, level = Math.max(top + 10, y - 9);
    if (taken.length >= 40 || taken.some(([start, end, other]) => from < end && from + length > start && Math.abs(other - level) < 14)) continue;
    taken.push([from, from + length, level]);
    pen.strokeText(name, from, level);
    pen.fillText(name, from, level);
  }
}

function drawBar(pen, map) {
  const { label, range: [low, high], colour, isWhole } = map.scene.bar, { frame } = map;
  const height = Math.min(frame.height, 400), left = frame.left + frame.width + 20, top = frame.top + (frame.height - height) / 2;
  for (let y = 0; y < height; y++) {
    const value = high - (y + 0.5) / height * (high - low);
    pen.fillStyle = cssOf(colour(isWhole ? Math.round(value) : value));
    pen.fillRect(left, top + y, 14, y < height - 1 ? 2 : 1);
  }
  const marks = ticks(low, high, height / 45).filter(({ at }) => !isWhole || Math.abs(at - Math.round(at)) < 1e-9);
  const widest = Math.max(10, ...marks.map(({ at, text }) => write(pen, text, left + 20, top + (high - at) / (high - low) * height, { align: "left" })));
  write(pen, label, Math.min(left + widest + 36, MapView.Width - 8), top + height / 2, { isLabel: true, turn: -Math.PI / 2 });
}
