// The frames of a run in time, and the slider that moves through them.

const isAnalysis = frame => frame.occasion === "Highest" || frame.occasion === "Harmonics";

/** Sorts the frames, and gives each a function for its surface. Only the first frame on a surface carries it. */
function arrangeFrames(data) {
  const stored = new Map(data.frames.filter(frame => frame.surface).map(frame => [frame.on, frame.surface])), decoded = new Map();
  const open = key => {
    const surface = stored.get(key);
    if (decoded.size > 3) decoded.clear();
    if (!decoded.has(key)) decoded.set(key, { ...surface, x: surface.x(), y: surface.y(), pieces: surface.pieces() });
    return decoded.get(key);
  };
  for (const frame of data.frames) frame.surface = () => open(frame.on);
  data.frames.sort((a, b) => a.time - b.time || (a.occasion !== "Regular") - (b.occasion !== "Regular"));
  data.states = data.frames.filter(frame => !isAnalysis(frame));
}

/** `value` is the frame that it stands on, at first the last. */
function timeline(data, frames, onchange) {
  const control = {}, label = html("output");
  const move = index => {
    slider.value = index;
    control.value = frames[index];
    const occasion = { Stop: ", at the stop", Failure: ", at the failure", Peak: ", the peak" }[control.value.occasion] ?? "";
    label.textContent = data.clock.text(control.value.time) + occasion;
  };
  let timer = null;
  const pause = () => { clearInterval(timer); timer = null; play.textContent = "Play"; };
  const step = () => { move((+slider.value + 1) % frames.length); onchange(); if (+slider.value === frames.length - 1) pause(); };
  const play = button("Play", () => {
    if (timer) return pause();
    [play.textContent, timer] = ["Pause", setInterval(step, Math.max(80, Math.min(500, 5000 / frames.length)))];
  });
  const slider = html("input", { type: "range", min: 0, max: frames.length - 1, "aria-label": "Time",
    oninput: () => { pause(); move(+slider.value); onchange(); } });
  move(frames.length - 1);
  return Object.assign(control, { node: data.run.field_times !== 1 && html("div", { class: "timeline" }, frames.length > 1 && [play, slider], label) });
}

/** Chooses among the slices of a body. */
function slicePicker(data, onchange) {
  const planes = data.states[0].surface().planes.map((plane, slice) => ({ ...plane, slice }));
  const name = ({ axis, place }) => axis < 0 ? "" : `${data.axes[axis].label} = ${measured(place, data.axes[axis].unit)}`;
  return choice("Slice", planes.map(plane => [plane.slice, name(plane)]), onchange);
}

/** The points of a line of elements, from left to right. */
function pointsAlong({ x, pieces }) {
  const middle = k => x[pieces[k]] + x[pieces[k + 1]];
  const order = Array.from({ length: pieces.length / 4 }, (_, k) => 4 * k).sort((a, b) => middle(a) - middle(b));
  return { points: order.flatMap(k => [pieces[k], pieces[k + 1]]), tags: order.flatMap(k => [pieces[k + 3], pieces[k + 3]]) };
}
