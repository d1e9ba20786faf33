// Numbers as text, their ranges, and round ticks for axes.

const power = exponent => [...`${exponent}`].map(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");

function short(value, digits = 4) {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value), [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const text = size === 0 || (size >= 1e-3 && size < 1e6) ? `${+value.toPrecision(Math.max(digits, Math.ceil(Math.log10(size + 1))))}`
    : `${+mantissa}×10${power(+exponent)}`.replace(/^(-?)1×/, "$1");
  return text.replace("-", "−");
}

const whole = value => value.toLocaleString("en");
const measured = (value, unit, digits) => `${short(value, digits)}${unit && unit[0] !== "°" ? " " : ""}${unit}`;
const caption = ({ label, unit }) => unit ? `${label} (${unit})` : label;

/** The lowest and highest finite values of some arrays. Without any, the lowest is above the highest. */
function extent(arrays, isShown = Number.isFinite) {
  let low = Infinity, high = -Infinity;
  for (const values of arrays) {
    for (const value of values) {
      if (!isShown(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** A range that an axis can span, though the values be all alike or missing. */
function opened([low, high]) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (!(low <= high)) return [0, 1];
  return high - low > 1e-6 * size ? [low, high] : [low - (size || 1) / 10, high + (size || 1) / 10];
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

/** About `count` ticks, each with its place and text. */
function ticks(low, high, count) {
  const least = (high - low) / count, decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= least * 0.8);
  const digits = Math.min(15, Math.max(1, Math.floor(Math.log10(Math.max(-low, high))) - Math.floor(Math.log10(step)) + 1));
  const text = at => step >= 1 && Math.max(-low, high) < 1e8 ? `${at}`.replace("-", "−") : short(at, digits);
  return multiples(step, low, high).map(at => ({ at, text: text(at) }));
}

/** For an axis that holds decimal logarithms. */
function decades(low, high, count) {
  if (high - low < 1.5) return ticks(10 ** low, 10 ** high, count).map(({ at, text }) => ({ at: Math.log10(at), text }));
  return multiples(Math.ceil((high - low) / count), low, high).map(at => ({ at, text: `10${power(at)}` }));
}
