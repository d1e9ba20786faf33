// The run's time, as dates if the case has a calendar, and otherwise in a unit that suits the length of the run.

const Minute = 60, Hour = 3600, Day = 86400;
const Months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

function spanUnit(seconds) {
  return seconds >= 4 * Day ? ["days", Day] : seconds >= 2 * Hour ? ["h", Hour] : seconds >= 20 * Minute ? ["min", Minute] : ["s", 1];
}

function duration(seconds) {
  const [unit, length] = spanUnit(seconds);
  return measured(seconds / length, unit, 3);
}

/** An axis for charts: its label, the text of a time, and its ticks. */
function clockOf({ run, axes }) {
  const span = run.end - run.start, epoch = Date.parse(run.epoch);
  const [unit, length] = axes.time.unit === "s" && Number.isFinite(span) ? spanUnit(span) : [axes.time.unit, 1];
  const plain = {
    label: caption({ label: "Time", unit }),
    own: caption(axes.time),
    text: time => `t = ${measured(time / length, unit, 5)}`,
    ticks: (low, high, count) => ticks(low / length, high / length, count).map(({ at, text }) => ({ at: at * length, text })),
  };
  const date = time => new Date(Math.round(epoch + 1000 * time));
  if (!(span >= Minute) || Number.isNaN(+date(run.start) + +date(run.end))) return plain;

  const [first, last] = [run.start, run.end].map(time => date(time).getUTCFullYear());
  return {
    ...plain,
    label: `Date (UTC, ${first === last ? first : `${first}–${last}`})`,
    text: time => `${date(time + 0.5).toISOString().slice(0, 19).replace("T", " ").replace(/:00$/, "")} UTC`,
    ticks: (low, high, count) => dateTicks(low + epoch / 1000, high + epoch / 1000, count).map(({ at, text }) => ({ at: at - epoch / 1000, text })),
  };
}

/** In seconds since 1970. */
function dateTicks(low, high, count) {
  const steps = [[1, [1, 5, 15, 30]], [Minute, [1, 2, 5, 10, 15, 30]], [Hour, [1, 2, 3, 6, 12]], [Day, [1, 2, 4, 7, 14, 28, 56, 112]]];
  const least = (high - low) / count;
  const step = steps.flatMap(([unit, factors]) => factors.map(factor => unit * factor)).find(one => one >= least * 0.8) ?? Day * Math.ceil(least / Day);
  return multiples(step, low, high).map(at => {
    const date = new Date(1000 * at), day = `${date.getUTCDate()} ${Months[date.getUTCMonth()]}`;
    const text = step > 28 * Day ? date.toISOString().slice(0, 10) : at % Day === 0 ? day : date.toISOString().slice(11, step < Minute ? 19 : 16);
    return { at, text };
  });
}
