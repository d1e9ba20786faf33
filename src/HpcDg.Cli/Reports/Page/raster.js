// Turns the triangles of a surface into pixels. A piece is three points and a tag, as in Surface.cs.

const Tag = { isOutline: tag => tag & 8, slice: tag => (tag >> 4) & 15, degree: tag => (tag >> 8) & 31, rank: tag => tag >> 13 };

/** Calls back with the points and the tag of each piece in a slice. */
function eachPiece({ pieces }, slice, visit) {
  for (let k = 0; k < pieces.length; k += 4) {
    if (Tag.slice(pieces[k + 3]) === slice) visit(pieces[k], pieces[k + 1], pieces[k + 2], pieces[k + 3], k);
  }
}

function boundsOf(surface, slice) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity }, { x, y } = surface;
  eachPiece(surface, slice, (a, b, c) => {
    [box.left, box.right] = [Math.min(box.left, x[a], x[b], x[c]), Math.max(box.right, x[a], x[b], x[c])];
    [box.bottom, box.top] = [Math.min(box.bottom, y[a], y[b], y[c]), Math.max(box.top, y[a], y[b], y[c])];
  });
  return box;
}

/** For each pixel of a view, its piece and the weights of that piece's first two points. Painting a frame then takes one pass. */
class Raster {
  constructor(surface, slice, view, width, height) {
    Object.assign(this, { surface, width, height, owners: new Int32Array(width * height).fill(-1) });
    [this.first, this.second] = [new Float32Array(width * height), new Float32Array(width * height)];
    const x = surface.x.map(at => (at - view.left) / (view.right - view.left) * width - 0.5);
    const y = surface.y.map(at => (view.top - at) / (view.top - view.bottom) * height - 0.5);
    eachPiece(surface, slice, (a, b, c, _, piece) => this.cover(piece, x[a], y[a], x[b], y[b], x[c], y[c]));
  }

  cover(piece, ax, ay, bx, by, cx, cy) {
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay), { owners, first, second, width } = this;
    const left = Math.max(0, Math.ceil(Math.min(ax, bx, cx))), right = Math.min(width - 1, Math.max(ax, bx, cx));
    const bottom = area === 0 ? -1 : Math.min(this.height - 1, Math.max(ay, by, cy));
    for (let y = Math.max(0, Math.ceil(Math.min(ay, by, cy))); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((bx - x) * (cy - y) - (cx - x) * (by - y)) / area, v = ((cx - x) * (ay - y) - (ax - x) * (cy - y)) / area;
        if (u < -1e-9 || v < -1e-9 || u + v > 1 + 1e-9) continue;
        owners[y * width + x] = piece;
        first[y * width + x] = u;
        second[y * width + x] = v;
      }
    }
  }

  tagAt(pixel) {
    return this.surface.pieces[this.owners[pixel] + 3];
  }

  /** NaN where most of the weight is on points without a value. An angle, which has a period, goes the short way round. */
  valueAt(pixel, values, period) {
    const piece = this.owners[pixel], { pieces } = this.surface, u = this.first[pixel], v = this.second[pixel];
    const plain = u * values[pieces[piece]] + v * values[pieces[piece + 1]] + (1 - u - v) * values[pieces[piece + 2]];
    if (!period && !Number.isNaN(plain)) return plain;
    let sum = 0, weight = 0;
    for (let k = 0; k < 3; k++) {
      const value = values[pieces[piece + k]], share = k === 0 ? u : k === 1 ? v : 1 - u - v;
      if (Number.isNaN(value)) continue;
      sum += share * (period && weight > 0 ? value - period * Math.round((value - sum / weight) / period) : value);
      weight += share;
    }
    return weight < 0.5 ? NaN : period ? (sum / weight + period) % period : sum / weight;
  }

  /** `colourAt` gives the four bytes of a pixel on the mesh as one number. */
  paint(colourAt) {
    const image = new ImageData(this.width, this.height), pixels = new Uint32Array(image.data.buffer);
    for (let pixel = 0; pixel < pixels.length; pixel++) pixels[pixel] = this.owners[pixel] < 0 ? packed(238, 240, 243) : colourAt(pixel);
    return image;
  }
}

const packed = (red, green, blue) => red | green << 8 | blue << 16 | 255 << 24;
const cssOf = colour => `rgb(${colour & 255} ${colour >> 8 & 255} ${colour >> 16 & 255})`;

/** From a value to its colour, by a table of ColourMap.cs. */
function colouring(table, [low, high]) {
  const bytes = bytesOf(table), colours = Int32Array.from({ length: 256 }, (_, k) => packed(bytes[3 * k], bytes[3 * k + 1], bytes[3 * k + 2]));
  return value => colours[Math.max(0, Math.min(255, Math.floor((value - low) / (high - low) * 256)))];
}
