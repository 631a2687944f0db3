"use strict";

// A canvas with a time axis that can be zoomed and moved. What lies on it is up to `paint`.
class Timeline {
  static AXIS = 24;
  static PAPER_WIDTH = 700;

  constructor(section, axis, times, height, paint) {
    Object.assign(this, { axis, paint, height: height + Timeline.AXIS, onScreen: null });
    this.canvas = section.querySelector("canvas");
    this.pen = this.canvas.getContext("2d");
    const first = times.reduce((a, b) => Math.min(a, b));
    const last = times.reduce((a, b) => Math.max(a, b));
    const margin = (last - first || Math.abs(last) || 1) / 80;
    this.whole = [first - margin, last + margin];
    this.listen(section);
    this.show(...this.whole);
  }

  show(from, to) {
    const [first, last] = this.whole;
    const finest = Math.max(Math.abs(from), Math.abs(to)) * 1e-13;
    const span = Math.min(Math.max(to - from, finest, 1e-12), last - first);
    this.from = Math.min(Math.max(from, first), last - span);
    this.to = this.from + span;
    this.canvas.dataset.view = `${this.from} ${this.to}`;
    this.draw();
  }

  zoom(factor, at = (this.from + this.to) / 2) {
    if (factor === Infinity) this.show(...this.whole);
    else this.show(at - (at - this.from) * factor, at + (this.to - at) * factor);
  }

  get pixelsPerTime() {
    return (this.width - this.left) / (this.to - this.from);
  }

  x(time) {
    const x = this.left + (time - this.from) * this.pixelsPerTime;
    return Math.min(Math.max(x, this.left), this.width);
  }

  sees(start, end) {
    return start <= this.to && end >= this.from;
  }

  draw() {
    const ratio = this.onScreen ? 3 : window.devicePixelRatio;
    this.canvas.style.height = `${this.height}px`;
    this.width = this.onScreen ? Timeline.PAPER_WIDTH : this.canvas.clientWidth;
    this.left = Math.min(130, Math.round(this.width / 4));
    this.canvas.width = this.width * ratio;
    this.canvas.height = this.height * ratio;
    this.pen.scale(ratio, ratio);
    this.pen.font = "12px system-ui, sans-serif";
    this.pen.textBaseline = "middle";
    this.style = getComputedStyle(this.canvas);
    this.colours = {};
    this.targets = [];
    for (const [start, end] of this.axis.breaks ?? []) this.bar(start, end, Timeline.AXIS, this.height, "break");
    for (const [time, label] of this.ticks()) {
      this.box(this.x(time), Timeline.AXIS - 4, 1, this.height, "grid");
      const fits = this.x(time) + this.pen.measureText(label).width / 2 <= this.width;
      if (fits) this.text(label, this.x(time), 10, "faint", "center");
    }
    this.paint(this, Timeline.AXIS);
  }

  // Paper gets the whole chart, sharp and in light colours. The screen then gets its view back.
  setPrinting(isPrinting) {
    const view = isPrinting ? this.whole : (this.onScreen ?? [this.from, this.to]);
    this.onScreen = isPrinting ? (this.onScreen ?? [this.from, this.to]) : null;
    document.documentElement.classList.toggle("printing", isPrinting);
    this.show(...view);
  }

  ticks() {
    const { zero, step, dated, unit, changes = [] } = this.axis;
    const isClock = zero !== undefined;
    const [origin, scale] = isClock ? [zero, step] : [0, 1];
    const rough = ((isClock || this.to > 1e6 ? 105 : 80) / this.pixelsPerTime) * scale;
    const round = (size) =>
      [1, 2, 5, 10].map((k) => k * 10 ** Math.floor(Math.log10(size))).find((s) => s >= size);
    const clockSteps = [1, 5, 15, 30, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
    let gap = round(rough);
    if (isClock && rough >= 1) gap = clockSteps.find((s) => s >= rough) ?? round(rough / 86400) * 86400;
    const ahead = (time) => changes.findLast(([since]) => since <= time)?.[1] ?? 0;
    const first = Math.ceil((origin + this.from * scale + ahead(this.from)) / gap);
    const ticks = [];
    for (let i = 0; i < 40 && (first + i) * gap <= origin + this.to * scale + ahead(this.to); i++) {
      const value = (first + i) * gap;
      const date = new Date(value * 1000);
      let label = Number(value.toPrecision(14)).toLocaleString("en", { maximumSignificantDigits: 14 });
      if (isClock && !isNaN(date)) {
        const [day, time] = date.toISOString().split("T");
        const clock = time.slice(0, gap < 1 ? 12 : gap < 60 ? 8 : 5);
        label = !dated ? clock : gap >= 86400 ? day : `${day.slice(i ? 5 : 0)} ${clock}`;
      } else if (unit) label += ` ${unit}`;
      const time = (value - origin) / scale;
      ticks.push([time - ahead(time) / scale, label]);
    }
    return ticks;
  }

  // A colour is a name from the style sheet, or a family's own "#rrggbb".
  use(colour) {
    this.pen.fillStyle = this.colours[colour] ??=
      colour[0] === "#" ? colour : this.style.getPropertyValue(`--${colour}`);
  }

  box(x, y, width, height, colour) {
    this.use(colour);
    this.pen.fillRect(x, y, width, height);
  }

  dot(time, y, colour) {
    this.use(colour);
    this.pen.beginPath();
    this.pen.arc(this.x(time), y, 3, 0, 2 * Math.PI);
    this.pen.fill();
  }

  // Draws a stretch of time, never thinner than a pixel, with a caption if there is room.
  bar(start, end, y, height, colour, caption = "") {
    if (!this.sees(start, end)) return;
    const x = this.x(start);
    const width = this.x(end) - x;
    const [wide, high] = [Math.max(width - (width > 4 ? 1 : 0), 1), Math.max(height, 1)];
    const hasEdge = colour[0] === "#" && wide > 2 && high > 4;
    if (hasEdge) this.box(x, y, wide, high, "faint");
    const inset = hasEdge ? 0.5 : 0;
    this.box(x + inset, y + inset, wide - 2 * inset, high - 2 * inset, colour);
    if (caption && width > 16 && height >= 13) {
      this.pen.fillStyle = colour[0] === "#" ? "#1c2330" : "#fff";
      this.pen.textAlign = "center";
      this.pen.fillText(this.fitted(caption, width - 6), x + width / 2, y + height / 2 + 1);
    }
  }

  text(content, x, y, colour, align) {
    this.use(colour);
    this.pen.textAlign = align;
    this.pen.fillText(content, x, y);
  }

  label(content, y, colour = "ink") {
    this.text(this.fitted(content, this.left - 10), this.left - 8, y + 1, colour, "right");
  }

  fitted(content, width) {
    const fits = (text) => this.pen.measureText(text).width <= width;
    if (fits(content)) return content;
    const letters = [...content].slice(0, width / 3);
    while (letters.length && !fits(`${letters.join("")}…`)) letters.pop();
    return letters.length > 1 ? `${letters.join("")}…` : "";
  }

  // Makes an area show the lines of text that `describe` returns while the pointer is on it.
  target(start, end, y, height, describe) {
    if (this.sees(start, end)) this.targets.push([this.x(start), this.x(end), y, y + height, describe]);
  }

  listen(section) {
    const { canvas } = this;
    const tip = document.getElementById("tip");
    const timeAt = (event) => this.from + (event.offsetX - this.left) / this.pixelsPerTime;
    const move = (by) => this.show(this.from + by, this.to + by);
    let dragged = null;
    for (const button of section.querySelectorAll("[data-zoom]")) {
      button.onclick = () => this.zoom(Number(button.dataset.zoom));
    }
    canvas.onwheel = (event) => {
      const isWhole = this.to - this.from >= (this.whole[1] - this.whole[0]) * 0.999;
      if (isWhole && event.deltaY > 0) return; // Nothing left to zoom out of, so the page scrolls.
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) move(event.deltaX / this.pixelsPerTime);
      else this.zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.1 : 0.003)), timeAt(event));
    };
    canvas.ondblclick = (event) => this.zoom(0.25, timeAt(event));
    canvas.onkeydown = ({ key }) => {
      const stride = (this.to - this.from) / 5;
      if (key === "+" || key === "-") this.zoom(key === "+" ? 0.5 : 2);
      if (key === "ArrowLeft" || key === "ArrowRight") move(key === "ArrowLeft" ? -stride : stride);
    };
    canvas.onpointerdown = (event) => {
      dragged = event.clientX;
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onclick = (event) => canvas.onpointermove(event); // A finger cannot hover, so it taps.
    canvas.onpointerup = canvas.onpointercancel = () => (dragged = null);
    canvas.onpointerleave = () => (tip.hidden = true);
    canvas.onpointermove = ({ offsetX: x, offsetY: y, clientX, clientY }) => {
      if (dragged !== null) {
        move((dragged - clientX) / this.pixelsPerTime);
        dragged = clientX;
      }
      const hit = this.targets.findLast((t) => t[0] - 2 <= x && x <= t[1] + 2 && t[2] <= y && y <= t[3]);
      tip.hidden = !hit || dragged !== null;
      if (tip.hidden) return;
      tip.textContent = hit[4]().join("\n");
      tip.style.left = `${Math.max(0, Math.min(clientX + 14, window.innerWidth - tip.offsetWidth - 20))}px`;
      tip.style.top = `${Math.min(clientY + 14, window.innerHeight - tip.offsetHeight - 4)}px`;
    };
    window.addEventListener("beforeprint", () => this.setPrinting(true));
    window.addEventListener("afterprint", () => this.setPrinting(false));
    window.addEventListener("resize", () => this.draw());
    window.matchMedia("(prefers-color-scheme: dark)").onchange = () => this.draw();
  }
}
