// Draws the charts that the page describes in JSON. Text reaches the page only through textContent and the canvas.
//   lines      series [{label, x, y}]; x and y name the axes; logX, logY, step, dots, bars, marks, end, group
//   lanes      lanes [{label, bars [[start, end, kind]]}]; kinds [{label, colour}]; x, end, group
//   shares     rows [{label, counts}]; parts
//   intervals  rows [{label, value, low, high}]
//   grid       rows [{label, cells [{ok, text}]}]; columns
// Charts of one group zoom together.
(() => {
  "use strict";
  const style = getComputedStyle(document.documentElement);
  const colour = (name) => style.getPropertyValue("--" + name).trim();
  const palette = ["blue", "orange", "green", "red", "purple", "faint"].map(colour);
  const groups = new Map();
  const LABEL_WIDTH = 110;
  window.plots = [];

  function add(parent, tag, className, text) {
    const element = parent.appendChild(document.createElement(tag));
    element.className = className || "";
    element.textContent = text === undefined ? "" : text;
    return element;
  }

  function key(figure, entries) {
    const row = add(figure, "div", "key");
    for (const entry of entries) {
      const item = add(row, "span");
      add(item, "i").style.background = colour(entry.colour);
      item.append(entry.label);
    }
  }

  function number(value) {
    if (value === null || value === undefined) return "";
    const size = Math.abs(value);
    return size !== 0 && (size < 1e-4 || size >= 1e7) ? Number(value.toPrecision(4)).toExponential() : String(Number(value.toPrecision(7)));
  }

  function axis(label, log, more) {
    const values = (plot, ticks) => ticks.map(number);
    if (log) more.filter = (plot, ticks) => ticks.map((tick) => (ticks.length < 8 || Number.isInteger(Number(Math.log10(tick).toFixed(6))) ? tick : null));
    return { label, labelSize: label ? 16 : 0, labelFont: "12px system-ui", stroke: colour("faint"), grid: { stroke: "#eef0f3", width: 1, ...(log ? { filter: more.filter } : {}) }, ticks: { show: !log }, values, ...more };
  }

  function mount(figure, chart, options, data) {
    const peers = groups.get(chart.group) || [];
    if (chart.group) groups.set(chart.group, peers);
    options.width = figure.clientWidth;
    options.padding = [10, 30, 0, 0];
    options.hooks.setScale = [(plot, scale) => {
      const { min, max } = plot.scales.x;
      for (const peer of scale === "x" && plot.ready ? peers : []) {
        if (peer.ready && (peer.scales.x.min !== min || peer.scales.x.max !== max)) peer.setScale("x", { min, max });
      }
    }];
    options.hooks.ready = [(plot) => { plot.ready = true; }];
    const plot = new uPlot(options, data, figure);
    peers.push(plot);
    window.plots.push(plot);
    window.addEventListener("resize", () => plot.setSize({ width: figure.clientWidth, height: options.height }));
  }

  function clipped(plot, draw) {
    const { left, top, width, height } = plot.bbox;
    plot.ctx.save();
    plot.ctx.beginPath();
    plot.ctx.rect(left, top, width, height);
    plot.ctx.clip();
    draw(plot.ctx);
    plot.ctx.restore();
  }

  function lines(figure, chart) {
    if (!chart.series || chart.series.length === 0) return add(figure, "p", "note", "There is nothing to plot.");
    const tables = chart.series.map((series) => [series.x, series.y]);
    // Every chart of a group spans the same time, so that a double-click restores them all alike.
    if (chart.end !== undefined) tables.push([[chart.start || 0, chart.end]]);
    const paths = chart.bars ? uPlot.paths.bars({ size: [1, 40] }) : chart.step ? uPlot.paths.stepped({ align: 1 }) : chart.dots ? () => null : undefined;
    const series = chart.series.map((each, i) => ({
      label: each.label, stroke: palette[i % palette.length], fill: chart.bars ? palette[i] + "66" : undefined, width: 1.25, paths,
      dash: i >= palette.length ? [5, 3] : undefined, value: (plot, value) => number(value),
      points: chart.dots ? { show: true, size: 6, fill: palette[i] } : chart.bars || chart.step ? { show: false } : {},
    }));
    const drawMarks = (plot) => clipped(plot, (context) => {
      for (const [time, tone] of chart.marks || []) {
        context.fillStyle = colour(tone) + "88";
        context.fillRect(plot.valToPos(time, "x", true), plot.bbox.top, 1.5, plot.bbox.height);
      }
    });
    mount(figure, chart, {
      height: chart.group ? 170 : 260,
      scales: { x: { time: false, distr: chart.logX ? 3 : 1 }, y: { distr: chart.logY ? 3 : 1, ...(chart.bars ? { range: (plot, least, most) => [0.5, 2 * most] } : {}) } },
      axes: [axis(chart.x, chart.logX, { size: 30 }), axis(chart.y || " ", chart.logY, { size: LABEL_WIDTH - 16 })],
      series: [{ label: chart.x, value: (plot, value) => number(value) }, ...series],
      hooks: { drawAxes: [drawMarks] },
    }, uPlot.join(tables));
  }

  function lanes(figure, chart) {
    const count = chart.lanes.length;
    const longest = Math.max(...chart.lanes.map((lane) => Math.min(lane.label.length, 36)));
    const draw = (plot) => clipped(plot, (context) => {
      const fills = chart.kinds.map((kind) => colour(kind.colour));
      chart.lanes.forEach((lane, row) => {
        const top = plot.valToPos(count - row - 0.15, "y", true);
        const height = plot.valToPos(count - row - 0.85, "y", true) - top;
        for (const [start, end, kind] of lane.bars) {
          if (end < plot.scales.x.min || start > plot.scales.x.max) continue;
          const left = plot.valToPos(start, "x", true);
          context.fillStyle = fills[kind];
          context.fillRect(left, top, Math.max(2, plot.valToPos(end, "x", true) - left), height);
        }
      });
    });
    key(figure, chart.kinds);
    mount(figure, chart, {
      height: 62 + 22 * count,
      legend: { show: false },
      cursor: { y: false },
      scales: { x: { time: false }, y: { range: [0, count] } },
      axes: [axis(chart.x, false, { size: 30 }), axis("", false, {
        size: Math.max(LABEL_WIDTH, 20 + 7 * longest), grid: { show: false }, ticks: { show: false },
        splits: () => chart.lanes.map((lane, row) => count - row - 0.5), values: () => chart.lanes.map((lane) => lane.label.slice(0, 36)),
      })],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: { draw: [draw] },
    }, [[chart.start || 0, chart.end], [0, count]]);
  }

  function shares(figure, chart) {
    const tones = ["red", "orange", "green", "grey"];
    key(figure, chart.parts.map((label, i) => ({ label, colour: tones[i] })));
    const rows = add(figure, "div", "rows");
    for (const row of chart.rows) {
      add(rows, "div", "", row.label);
      const track = add(rows, "div", "track");
      row.counts.forEach((count, i) => {
        const part = add(track, "div");
        Object.assign(part.style, { flex: count + " 0 " + (count > 0 ? "2px" : "0"), background: colour(tones[i]) });
        part.title = chart.parts[i] + ": " + count;
      });
    }
  }

  function intervals(figure, chart) {
    const decades = 1 - Math.floor(Math.log10(Math.min(...chart.rows.map((row) => row.low || row.high))));
    const at = (share) => 100 * Math.max(0, 1 + Math.log10(share) / decades);
    const rows = add(figure, "div", "rows");
    rows.style.setProperty("--decade", 100 / decades + "%");
    for (const row of chart.rows) {
      add(rows, "div", "", row.label);
      const track = add(rows, "div", "track scale");
      track.title = number(100 * row.low) + "% to " + number(100 * row.high) + "%";
      Object.assign(add(track, "b").style, { left: at(row.low) + "%", width: at(row.high) - at(row.low) + "%" });
      if (row.value > 0) add(track, "em").style.left = at(row.value) + "%";
    }
    add(rows, "div");
    const scale = add(rows, "div", "track scale");
    for (let i = 0; i <= decades; i++) add(scale, "small", "", number(100 / 10 ** i) + "%").style.left = at(10 ** -i) + "%";
  }

  function grid(figure, chart) {
    key(figure, [{ label: "within the limits", colour: "green" }, { label: "outside them", colour: "grey" }]);
    const cells = add(figure, "div", "grid");
    cells.style.gridTemplateColumns = "auto repeat(" + chart.columns.length + ", 1fr)";
    for (const row of chart.rows) {
      add(cells, "div", "", row.label);
      for (const cell of row.cells) {
        Object.assign(add(cells, "div"), { title: cell.text }).style.background = colour(cell.ok ? "green" : "grey");
      }
    }
    for (const label of ["", ...chart.columns]) add(cells, "div", "", label);
  }

  const types = { lines, lanes, shares, intervals, grid };
  JSON.parse(document.getElementById("charts").textContent).forEach((chart, i) => types[chart.type](document.getElementById("chart-" + i), chart));
})();
