// Draws the charts that the page describes in JSON. Text reaches the page only through textContent and the canvas.
//   lines      series [{label, x, y}]; x and y name the axes; logX, logY, step, dots, bars, marks, end, group
//   lanes      lanes [{label, bars [[start, end, kind]]}]; kinds [{label, colour}]; x, end, group, marking
//   shares     rows [{label, counts}]; parts
//   intervals  rows [{label, value, low, high}]
//   grid       rows [{label, cells [{ok, text}]}]; columns
// Charts of one group zoom together. The marks of a chart name a row of its group's marking chart, and shade it wherever that row has
// any bar but of the first kind. A chart in a closed fold is drawn when that opens.
(() => {
  "use strict";
  const style = getComputedStyle(document.documentElement);
  const colour = (name) => style.getPropertyValue("--" + name).trim();
  const palette = ["blue", "orange", "green", "red", "purple", "faint"].map(colour);
  const groups = new Map();
  const charts = JSON.parse(document.getElementById("charts").textContent);
  const figureOf = (chart) => document.getElementById("chart-" + charts.indexOf(chart));
  const narrow = () => document.documentElement.clientWidth < 600;
  window.plots = [];

  function groupOf(chart) {
    if (!groups.has(chart.group)) groups.set(chart.group, { plots: [] });
    return chart.group ? groups.get(chart.group) : { plots: [] };
  }

  // The charts of a group share one margin, so that their times line up.
  function margin(chart) {
    const labels = charts.filter((each) => each === chart || (chart.group && each.group === chart.group)).flatMap((each) => each.lanes || []);
    const wanted = labels.reduce((most, lane) => Math.max(most, 20 + 7 * Math.min(lane.label.length, 36)), 0);
    return () => (narrow() ? Math.max(76, Math.min(wanted, 110)) : Math.max(110, wanted));
  }

  // Its middle goes, since names often differ only at their ends.
  function fitted(label, width) {
    const room = Math.floor((width - 12) / 6.5);
    const letters = [...label];
    return letters.length <= room ? label : letters.slice(0, room / 2).join("") + "\u2026" + letters.slice(1 - room / 2).join("");
  }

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
    const group = groupOf(chart);
    const peers = group.plots;
    options.width = figure.clientWidth;
    options.padding = [10, narrow() ? 14 : 30, 0, 0];
    options.hooks.setScale = [(plot, scale) => {
      const { min, max } = plot.scales.x;
      for (const peer of scale === "x" && plot.ready ? peers : []) {
        if (peer.ready && (peer.scales.x.min !== min || peer.scales.x.max !== max)) peer.setScale("x", { min, max });
      }
    }];
    options.hooks.setScale.push((plot, scale) => {
      if (scale === "x" && plot.ready) group.range = { min: plot.scales.x.min, max: plot.scales.x.max };
    });
    options.hooks.ready = [(plot) => {
      plot.ready = true;
      // Not within the first drawing, which would swallow it.
      queueMicrotask(() => group.range && plot.setScale("x", group.range));
    }];
    options.hooks.draw = [...(options.hooks.draw || []), (plot) => clipped(plot, (context) => {
      context.fillStyle = colour("ink");
      const left = group.moment === undefined ? NaN : plot.valToPos(group.moment, "x", true);
      for (let top = 0; top < plot.bbox.height; top += 8) context.fillRect(left - 1, plot.bbox.top + top, 2, 4);
    })];
    const plot = new uPlot(options, data, figure);
    peers.push(plot);
    window.plots.push(plot);
    new ResizeObserver(() => {
      if (figure.clientWidth > 0 && figure.clientWidth !== plot.width) plot.setSize({ width: figure.clientWidth, height: options.height });
    }).observe(figure);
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
    const marking = charts.find((each) => each.marking && each.group === chart.group);
    const marks = chart.marks === undefined ? [] : marking.lanes[chart.marks].bars.filter((bar) => bar[2] > 0);
    const width = margin(chart);
    const drawMarks = (plot) => clipped(plot, (context) => {
      for (const [start, end, kind] of marks) {
        const left = plot.valToPos(start, "x", true);
        const width = plot.valToPos(end, "x", true) - left;
        context.fillStyle = colour(marking.kinds[kind].colour) + (width > 3 ? "33" : "88");
        context.fillRect(left, plot.bbox.top, Math.max(1.5, width), plot.bbox.height);
      }
    });
    mount(figure, chart, {
      height: chart.group ? 170 : 260,
      scales: { x: { time: false, distr: chart.logX ? 3 : 1, ...(chart.bars ? { range: (plot, least, most) => uPlot.rangeLog(least / 1.2, most * 1.2, 10, false) } : {}) }, y: { distr: chart.logY ? 3 : 1, ...(chart.bars ? { range: (plot, least, most) => [0.5, 2 * most] } : {}) } },
      axes: [axis(chart.x, chart.logX, { size: 30 }), axis(chart.y || " ", chart.logY, { size: () => width() - 16 })],
      series: [{ label: chart.x, value: (plot, value) => number(value) }, ...series],
      hooks: { drawAxes: [drawMarks] },
    }, uPlot.join(tables));
  }

  function lanes(figure, chart) {
    const count = chart.lanes.length;
    const width = margin(chart);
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
      height: 62 + (count > 12 ? 16 : 22) * count,
      legend: { show: false },
      cursor: { y: false },
      scales: { x: { time: false }, y: { range: [0, count] } },
      axes: [axis(chart.x, false, { size: 30 }), axis("", false, {
        size: width, grid: { show: false }, ticks: { show: false },
        splits: () => chart.lanes.map((lane, row) => count - row - 0.5), values: () => chart.lanes.map((lane) => fitted(lane.label, width())),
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
  function drawVisible() {
    for (const chart of charts.filter((each) => !each.drawn && !figureOf(each).closest("details:not([open])"))) {
      chart.drawn = true;
      types[chart.type](figureOf(chart), chart);
    }
  }

  // Zooms a group to a moment, and marks that. It keeps some points of the place's first plot in view, however thinned that is.
  window.showMoment = (name, moment, place) => {
    const POINTS = 16;
    const own = charts.find((chart) => chart.group === name && chart.series && place.contains(figureOf(chart)));
    const { start, end } = charts.find((chart) => chart.group === name);
    const times = own ? own.series[0].x : [];
    const next = times.findIndex((time) => time >= moment);
    const at = next < 0 ? times.length - 1 : next;
    const reach = times.length < 2 ? (end - start) / 50 : Math.max(moment - times[Math.max(0, at - POINTS)], times[Math.min(times.length - 1, at + POINTS - 1)] - moment);
    const group = groupOf({ group: name });
    const range = { min: moment - reach, max: moment + reach };
    Object.assign(group, { moment, range });
    for (const plot of group.plots) plot.setScale("x", range);
    drawVisible();
  };

  document.addEventListener("toggle", drawVisible, true);
  drawVisible();
})();
