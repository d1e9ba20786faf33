// A map on a canvas: its axes, its zoom, and what lies over its pixels.

/** A body thinner than this is drawn stretched. */
const Thinnest = 6;

class MapView {
  static Width = 1104;
  static Sharpness = Math.min(2, Math.max(1.5, devicePixelRatio));

  constructor(data) {
    this.data = data;
    this.canvas = html("canvas", { role: "img", ondblclick: event => this.zoom(0.5, event), onpointerleave: event => showTip(event),
      onpointermove: event => event.buttons && this.held ? this.drag(event) : this.hover(event),
      onpointerdown: event => { this.held = this.placeOf(event); } });
    this.canvas.addEventListener("wheel", event => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY > 0 ? 1.25 : 0.8, event);
    }, { passive: false });
    this.buttons = html("div", { class: "tabs end" },
      button("+", () => this.zoom(0.5), "Zoom in"), button("−", () => this.zoom(2), "Zoom out"), button("Fit", () => this.look(this.home), "Show all"));
  }

  /**
   * A scene has a surface and a slice, `colourAt(raster)` and `describe(raster, pixel)`.
   * It may have a colour `bar`, ask for the mesh's `edges` and the `stations`, and have a flow for `arrows`.
   */
  show(scene) {
    const before = this.scene;
    this.scene = scene;
    if (before?.slice !== scene.slice) this.layOut();
    if (before?.surface !== scene.surface) this.raster = null;
    this.draw();
  }

  layOut() {
    const { surface, slice } = this.scene, box = boundsOf(surface, slice), plane = surface.planes[slice];
    const squeeze = this.data.run.geographic && plane.up === 1 ? Math.cos((box.top + box.bottom) * Math.PI / 360) : 1;
    const natural = squeeze * (box.right - box.left) / (box.top - box.bottom), aspect = Math.max(1 / Thinnest, Math.min(Thinnest, natural)) || 1;
    const width = 2 * Math.round(Math.min(900, 600 * aspect) / 2), height = 2 * Math.round(width / aspect / 2);
    this.frame = { left: 2 * Math.round((MapView.Width - width - 30) / 4), top: 10, width, height };
    [this.canvas.width, this.canvas.height] = [MapView.Width * MapView.Sharpness, (height + 60) * MapView.Sharpness];
    Object.assign(this, { home: box, view: box, raster: null, stretch: natural / aspect, axes: [this.data.axes[plane.across], this.data.axes[plane.up]] });
  }

  /** Keeps the view within the mesh's box. */
  look({ left, right, bottom, top }) {
    const { home } = this, share = Math.max(1e-4, Math.min(1, (right - left) / (home.right - home.left)));
    const width = share * (home.right - home.left), height = share * (home.top - home.bottom);
    left = Math.max(home.left, Math.min(home.right - width, (left + right - width) / 2));
    bottom = Math.max(home.bottom, Math.min(home.top - height, (bottom + top - height) / 2));
    [this.view, this.raster] = [{ left, bottom, right: left + width, top: bottom + height }, null];
    cancelAnimationFrame(this.due);
    this.due = requestAnimationFrame(() => this.draw());
  }

  zoom(factor, event) {
    const { left, right, bottom, top } = this.view, [x, y] = event ? this.placeOf(event) : [(left + right) / 2, (bottom + top) / 2];
    this.look({ left: x + factor * (left - x), right: x + factor * (right - x), bottom: y + factor * (bottom - y), top: y + factor * (top - y) });
  }

  drag(event) {
    const [x, y] = this.placeOf(event), dx = this.held[0] - x, dy = this.held[1] - y, { left, right, bottom, top } = this.view;
    this.look({ left: left + dx, right: right + dx, bottom: bottom + dy, top: top + dy });
  }

  placeOf(event) {
    const [x, y] = pointerIn(this.canvas, event, MapView.Width), { view, frame } = this;
    return [view.left + (x - frame.left) / frame.width * (view.right - view.left), view.top - (y - frame.top) / frame.height * (view.top - view.bottom)];
  }

  toCanvas(x, y) {
    const { view, frame } = this;
    return [frame.left + (x - view.left) / (view.right - view.left) * frame.width, frame.top + (view.top - y) / (view.top - view.bottom) * frame.height];
  }

  /** The raster's pixel at a point of the canvas, if that is on the mesh. */
  pixelAt(x, y) {
    const { raster, frame } = this, column = Math.floor((x - frame.left) * MapView.Sharpness), line = Math.floor((y - frame.top) * MapView.Sharpness);
    return raster && column >= 0 && column < raster.width && raster.owners[line * raster.width + column] >= 0 ? line * raster.width + column : null;
  }

  describePlace(place) {
    return place.map((at, k) => measured(at, this.axes[k].unit, this.data.run.geographic ? 6 : 4)).join(", ");
  }

  hover(event) {
    const pixel = this.pixelAt(...pointerIn(this.canvas, event, MapView.Width));
    showTip(event, pixel !== null && [this.describePlace(this.placeOf(event)), ...this.scene.describe(this.raster, pixel)]);
  }

  draw() {
    const { scene, frame } = this, sharp = MapView.Sharpness, pen = this.canvas.getContext("2d");
    this.raster ??= new Raster(scene.surface, scene.slice, this.view, frame.width * sharp, frame.height * sharp);
    pen.setTransform(sharp, 0, 0, sharp, 0, 0);
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, MapView.Width, frame.height + 60);
    pen.putImageData(this.raster.paint(scene.colourAt(this.raster)), frame.left * sharp, frame.top * sharp);
    pen.save();
    pen.beginPath();
    pen.rect(frame.left, frame.top, frame.width, frame.height);
    pen.clip();
    drawLines(pen, this);
    if (scene.arrows) drawArrows(pen, this);
    pen.restore();
    drawAxes(pen, this);
    if (scene.stations) drawStations(pen, this);
    if (scene.bar) drawBar(pen, this);
  }
}
