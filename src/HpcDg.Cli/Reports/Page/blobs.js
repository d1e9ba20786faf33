// Unpacks the arrays that Blobs.cs has written.

const bytesOf = base64 => {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
};

/** The page's data. Each array in it is a function that decodes it, since a browser need not hold every frame at once. */
async function loadData() {
  const packed = new Blob([bytesOf(document.getElementById("blobs").textContent)]);
  const stream = packed.stream().pipeThrough(new DecompressionStream("deflate-raw"));
  const bytes = new Uint8Array(packed.size ? await new Response(stream).arrayBuffer() : 0);
  const isBlob = value => typeof value?.blob === "string" && typeof value.stride === "number";
  return JSON.parse(document.getElementById("data").textContent, (_, value) => isBlob(value) ? () => decode(value, bytes) : value);
}

function decode({ blob, at, count, width, stride, low, step }, bytes) {
  const words = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    let folded = 0;
    for (let plane = 0; plane < width; plane++) folded |= bytes[at + plane * count + k] << (8 * plane);
    words[k] = ((folded >>> 1) ^ -(folded & 1)) + (k < stride ? 0 : words[k - stride]);
  }
  if (blob !== "levels") return blob === "floats" ? new Float32Array(words.buffer) : words;
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) values[k] = words[k] ? low + (words[k] - 1) * step : NaN;
  return values;
}
