
const ROW = 22;
const LANE = 26;
const MOST_ROWS = 22;
const LONGEST_BREAK = 3600; // in seconds; a night is drawn no longer than this
const NARROW_ROW = 14;
const MOST_NARROW_ROWS = 56; // as many as fit on a sheet of paper

const describe = (line) => () => [line.name, ...line.details];
const extent = (line) => (line.runs.length ? line.runs : line.releases.map((time) => [time, time]));

function paintLane(view, { title, runs, setups }, lines, y, height) {
  if (height >= 12) view.label(title, y + height / 2 - 2, "faint");
  for (const setup of setups) view.bar(...setup, y + height * 0.2, height * 0.45, "setup");
  for (const [start, end, at] of runs) {
    view.bar(start, end, y, height * 0.85, lines[at].colour ?? "run", lines[at].name);
    view.target(start, end, y, height, describe(lines[at]));
  }
  for (const fault of runs.flatMap(([, , at]) => lines[at].faults)) {
    view.bar(...fault, y + height * 0.7, height * 0.15, "bad");
  }
}

function paintWaiting(view, line, middle, height) {
  const thickness = height >= 8 ? 2 : 1;
  let next = 0;
  for (const [start] of line.runs) {
    const since = line.releases[next];
    if (since < start) view.bar(since, start, middle - thickness / 2, thickness, "waiting");
    while (line.releases[next] <= start) next++;
  }
}

function paintRuns(view, line, middle, height) {
  const size = Math.max(height * 0.72, 2);
  for (const setup of line.setups) view.bar(...setup, middle - size / 4, size / 2, "setup");
  const stripe = line.colour ? size / 3 : size; // A late job keeps most of its family's colour.
  for (const [start, end] of line.work ?? line.runs) {
    view.bar(start, end, middle - size / 2, size, line.colour ?? "run");
    if (line.due !== null && end > line.due) {
      view.bar(Math.max(start, line.due), end, middle + size / 2 - stripe, stripe, "late");
    }
  }
  if (height >= 11) view.label(line.name, middle, line.faults.length || line.forgotten !== null ? "bad" : "ink");
  view.target(view.from, view.to, middle - height / 2, height, describe(line));
}

// A fault stays a few pixels wide however small it is.
function paintFaults(view, line, middle, height) {
  const size = Math.max(height * 0.72, 6);
  for (const [start, end] of line.faults.filter((fault) => view.sees(...fault))) {
    view.box(view.x(start), middle - size / 2, Math.max(view.x(end) - view.x(start), 4), size, "bad");
  }
  if (line.forgotten !== null) view.bar(line.forgotten, view.to, middle - 1, 2, "bad");
}

function paintMarks(view, line, middle, height) {
  if (height < 6) return;
  for (const time of line.releases) if (view.sees(time, time)) view.dot(time, middle, "ink");
  if (line.due !== null && view.sees(line.due, line.due)) {
    view.box(view.x(line.due) - 1, middle - height / 2, 2, height, "late");
  }
}

// The machines on top, and below them a row for each job that runs in the time in view.
// Rows shrink to fit, so zooming in on the time is all it takes to read one of thousands.
function drawSchedule(section, { axis, lines, lanes, breaks, violations }) {
  const lane = Math.min(LANE, (8 * LANE) / Math.max(lanes.length, 1));
  const head = lanes.length * lane + 8;
  const room = Math.max(
    ROW * Math.min(lines.length, MOST_ROWS),
    NARROW_ROW * (lines.length <= MOST_NARROW_ROWS ? lines.length : 0),
  );
  const isShort = lines.length <= MOST_ROWS;
  const times = lines.flatMap((line) => [...line.runs.flat(), ...line.setups.flat(), ...line.releases]);
  const last = times.reduce((a, b) => Math.max(a, b));
  const reach = last + (last - times.reduce((a, b) => Math.min(a, b))) / 2;
  for (const { due } of lines) if (due !== null && due <= reach) times.push(due);
  for (const { runs } of lanes) times.push(runs.at(-1)[1]);
  const longestBreak = axis.step ? LONGEST_BREAK / axis.step : Infinity;
  let found = null;

  const timeline = new Timeline(section, { ...axis, breaks, longestBreak }, times, head + room, (view, top) => {
    lanes.forEach((one, index) => paintLane(view, one, lines, top + index * lane, lane));
    const shown = lines.filter((line) => isShort || extent(line).some((run) => view.sees(...run)));
    const height = Math.min(ROW, room / shown.length);
    const middle = (row) => top + head + (row + 0.5) * height;
    if (shown.includes(found)) {
      view.box(0, middle(shown.indexOf(found)) - height / 2, view.width, Math.max(height, 2), "grid");
    }
    for (const paint of [paintWaiting, paintRuns, paintFaults, paintMarks]) {
      shown.forEach((line, row) => paint(view, line, middle(row), height));
    }
    view.canvas.dataset.rows = shown.length;
  });

  function reveal(line) {
    found = line;
    const [start, end] = line.faults[0] ?? extent(line)[0];
    const [runStart, runEnd] = extent(line)[0] ?? [start, end];
    const typical = (timeline.whole[1] - timeline.whole[0]) / lines.length;
    const margin = Math.max(timeline.scale.place(runEnd) - timeline.scale.place(runStart), 4 * typical);
    timeline.show(timeline.scale.place(start) - margin, timeline.scale.place(end) + margin);
    section.scrollIntoView({ block: "nearest" });
  }

  const search = section.querySelector("input");
  search.oninput = () => {
    const wanted = search.value.trim().toLowerCase();
    const line =
      lines.find(({ name }) => name.toLowerCase() === wanted) ??
      lines.find(({ name }) => name.toLowerCase().includes(wanted));
    search.ariaInvalid = !line;
    found = null;
    if (wanted && line) reveal(line);
    else timeline.zoom(Infinity);
  };
  document.querySelectorAll(".violations tr").forEach((row, index) => {
    row.onclick = () => reveal(lines[violations[index]]);
  });
}

// The stages one under another on one axis. Until FIT, each size class has a row of its own,
// in which the parts of jobs that share a slot are stacked.
function drawStages(section, { axis, stages }) {
  const ROLES = { early: "early", late: "late" };
  const TITLE = 24;
  const bars = stages.flatMap((stage) => stage.bars);
  const classes = [...new Set(bars.map((bar) => bar[3]))].sort((a, b) => b - a);
  const row = Math.max(Math.min(30, 180 / classes.length), 6);
  const isPacked = (stage) => stage.bars.every((bar) => bar[5]);
  const heightOf = (stage) => TITLE + (isPacked(stage) ? 30 : classes.length * row) + 6;
  const height = stages.reduce((sum, stage) => sum + heightOf(stage), 0);

  function paintStage(view, stage, top) {
    const packed = isPacked(stage);
    const filled = new Map();
    view.text(stage.title, 0, top + TITLE / 2, "ink", "left");
    view.box(0, top, view.width, 1, "waiting");
    for (let at = 0; !packed && at < classes.length; at += Math.ceil(13 / row)) {
      view.label(`class ${classes[at]}`, top + TITLE + (at + 0.5) * row, "faint");
    }
    for (const [name, start, end, size, share, role] of stage.bars) {
      if (!view.sees(start, end)) continue;
      const slot = `${size} ${start}`;
      const below = packed ? 0 : Math.min(filled.get(slot) ?? 0, 1 - share);
      filled.set(slot, below + share);
      const [base, full] = packed ? [30, 30] : [(classes.indexOf(size) + 1) * row, row];
      const y = top + TITLE + base - 1 - (below + share) * (full - 2);
      const colour = ROLES[role] ?? (share < 1 ? "other" : "run");
      view.bar(start, end, y, share * (full - 2) - (below ? 1 : 0), colour, name);
      const part = share < 1 ? `, ${(100 * share).toPrecision(3)}% of the machine` : "";
      view.target(start, end, y, share * full, () => [name, `class ${size}${part}${role && `, ${role}`}`]);
    }
  }

  new Timeline(section, axis, bars.flatMap((bar) => [bar[1], bar[2]]), height, (view, top) => {
    for (const stage of stages) {
      paintStage(view, stage, top);
      top += heightOf(stage);
    }
  });
}

const data = JSON.parse(document.getElementById("data").textContent);
if (data.lines.length) drawSchedule(document.getElementById("gantt"), data);
if (data.stages.length) drawStages(document.getElementById("stages"), data);
