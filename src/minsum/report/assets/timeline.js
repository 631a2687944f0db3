"use strict";

// Turns times into places on the axis and back. A break gets no more room than `longest`.
class Scale {
  constructor(breaks = [], longest = Infinity) {
    let saved = 0;
    const corners = breaks.flatMap(([start, end]) => [
      [start, start - saved],
      [end, end - (saved += Math.max(end - start - longest, 0))],
    ]);
    this.times = corners.map(([time]) => time);
    this.places = corners.map(([, place]) => place);
  }

  place(time) {
    return Scale.between(time, this.times, this.places);
  }

  time(place) {
    return Scale.between(place, this.places, this.times);
  }

  static between(value, from, to) {
    let [low, high] = [0, from.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (from[middle] <= value) low = middle + 1;
      else high = middle;
    }
    if (low === 0) return value;
    const slope = low < from.length ? (to[low] - to[low - 1]) / (from[low] - from[low - 1]) : 1;
    return to[low - 1] + (value - from[low - 1]) * slope;
  }
}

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
    this.scale = new Scale(axis.breaks, axis.longestBreak);
    const [left, right] = [this.scale.place(first), this.scale.place(last)];
    const margin = (right - left || Math.abs(right) || 1) / 80;
    this.whole = [left - margin, right + margin];
    this.listen(section);
    this.show(...this.whole);
  }

  // `whole` and `view` are places on the axis. `from` and `to` are the times in view.
  show(left, right) {
    const [first, last] = this.whole;
    const finest = Math.max(Math.abs(left), Math.abs(right)) * 1e-13;
    const span = Math.min(Math.max(right - left, finest, 1e-12), last - first);
    const start = Math.min(Math.max(left, first), last - span);
    this.view = [start, start + span];
    [this.from, this.to] = this.view.map((place) => this.scale.time(place));
    this.canvas.dataset.view = `${this.from} ${this.to}`;
    this.draw();
  }

  zoom(factor, at = (this.view[0] + this.view[1]) / 2) {
    if (factor === Infinity) this.show(...this.whole);
    else this.show(...this.view.map((edge) => at + (edge - at) * factor));
  }

  get span() {
    return this.view[1] - this.view[0];
  }

  get pixelsPerTime() {
    return (this.width - this.left) / this.span;
  }

  x(time) {
    const x = this.left + (this.scale.place(time) - this.view[0]) * this.pixelsPerTime;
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
    // From the right, so that of the days that meet in a squeezed weekend the Monday is named.
    let taken = this.width;
    for (const [time, label, isDay] of this.ticks().reverse()) {
      const width = this.pen.measureText(label).width;
      const x = this.x(time) - (isDay ? 0 : width / 2);
      if (x + width > taken) continue;
      this.box(this.x(time), Timeline.AXIS - 4, 1, this.height, "grid");
      this.text(label, x, 10, "faint", "left");
      taken = x - 10;
    }
    this.paint(this, Timeline.AXIS);
  }

  // Paper gets the whole chart, sharp and in light colours. The screen then gets its view back.
  setPrinting(isPrinting) {
    const view = isPrinting ? this.whole : (this.onScreen ?? this.view);
    this.onScreen = isPrinting ? (this.onScreen ?? this.view) : null;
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
    const days = ((this.to - this.from) * scale) / 86400;
    const isByDay = dated && gap > 3600 && days < 400 && this.to - this.from > 1.5 * this.span;
    if (isByDay) gap = 86400; // Most other ticks would fall in a night.
    const ahead = (time) => changes.findLast(([since]) => since <= time)?.[1] ?? 0;
    const first = Math.ceil((origin + this.from * scale + ahead(this.from)) / gap);
    const ticks = [];
    for (let i = 0; i < 400 && (first + i) * gap <= origin + this.to * scale + ahead(this.to); i++) {
      const value = (first + i) * gap;
      const date = new Date(value * 1000);
      let label = Number(value.toPrecision(14)).toLocaleString("en", { maximumSignificantDigits: 14 });
      if (isClock && !isNaN(date)) {
        const [day, time] = date.toISOString().split("T");
        const clock = time.slice(0, gap < 1 ? 12 : gap < 60 ? 8 : 5);
        label = !dated ? clock : gap >= 86400 ? day : `${day.slice(i ? 5 : 0)} ${clock}`;
        if (isByDay) label = date.toUTCString().replace(/, 0?(\d+ \w+).*/, " $1");
      } else if (unit) label += ` ${unit}`;
      const time = (value - origin) / scale;
      ticks.push([time - ahead(time) / scale, label, isByDay]);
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
    const placeOf = (event) => this.view[0] + (event.offsetX - this.left) / this.pixelsPerTime;
    const move = (by) => this.show(...this.view.map((edge) => edge + by));
    let dragged = null;
    for (const button of section.querySelectorAll("[data-zoom]")) {
      button.onclick = () => this.zoom(Number(button.dataset.zoom));
    }
    canvas.onwheel = (event) => {
      const isWhole = this.span >= (this.whole[1] - this.whole[0]) * 0.999;
      if (isWhole && event.deltaY > 0) return; // Nothing left to zoom out of, so the page scrolls.
      event.preventDefault();
      if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) move(event.deltaX / this.pixelsPerTime);
      else this.zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.1 : 0.003)), placeOf(event));
    };
    canvas.ondblclick = (event) => this.zoom(0.25, placeOf(event));
    canvas.onkeydown = ({ key }) => {
      const stride = this.span / 5;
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
