// The unit that suits these values, and a function that puts values into it. Blanks stay blank.
function fitting(unit, values) {
  const isLarge = unit.startsWith("W") && values.some((value) => Math.abs(value) >= 1000);
  return [isLarge ? `k${unit}` : unit, (line) => line.map((value) => (value === null || !isLarge ? value : value / 1000))];
}

const hoverIn = (unit) => `%{y:,.3~f} ${unit}`;

function pair(x, [builtin, cosim], unit, name = data.name) {
  const shared = { x, mode: "lines", hovertemplate: hoverIn(unit) };
  return [
    { ...shared, y: cosim, name, line: { color: colours.cosim, width: 2 } },
    { ...shared, y: builtin, name: "Built-in model", line: { color: colours.builtin, width: 1.5, dash: "dot" } },
  ];
}

const DAY_MS = 86400000;
const hours = [...Array(24).keys()];
const dateAxis = (belowOneDay) => ({
  type: "date",
  hoverformat: "%-d %b %H:%M",
  tickformatstops: [
    { dtickrange: [null, DAY_MS - 1], value: belowOneDay },
    { dtickrange: [DAY_MS, 27 * DAY_MS], value: "%-d %b" },
    { dtickrange: [27 * DAY_MS, null], value: data.time.length > 366 * 24 ? "%b %Y" : "%b" },
  ],
});

function drawBars({ labels, heights, bar_unit }) {
  const [unit, scaled] = fitting(bar_unit, Object.values(heights).flat());
  const colourOf = { "Cooling load": colours.cooling, "Heating load": colours.heating };
  draw("monthly", Object.entries(heights).map(([name, y]) => (
    { type: "bar", x: labels, y: scaled(y), name, marker: { color: colourOf[name] ?? colours.cosim }, hovertemplate: hoverIn(unit) }
  )), { showlegend: true, xaxis: { type: "category", nticks: 13 }, yaxis: titled(`Change, ${unit}`) });
}

function drawMap({ hourly, hourly_unit }) {
  const [unit, scaled] = fitting(hourly_unit, hourly);
  const days = data.day_labels ?? data.time.filter((_, i) => i % 24 === 0).map((time) => time.slice(0, 10));
  const byDate = { ...dateAxis("%-d %b"), hoverformat: "%-d %b", dtick: days.length < 6 ? DAY_MS : undefined };
  draw("map", [{
    type: "heatmap", z: hours.map((hour) => scaled(days.map((_, day) => hourly[24 * day + hour]))), y: hours,
    ...(data.day_labels ? { x: days } : { x0: days[0], dx: DAY_MS }),
    zmid: 0, colorscale: [[0, "#1b5f9e"], [0.5, "#ffffff"], [1, "#c8442f"]],
    colorbar: { title: { text: unit }, thickness: 10, exponentformat: "none" },
    hovertemplate: `%{x} %{y}:00<br>%{z:,.3~f} ${unit}<extra></extra>`,
  }], {
    hovermode: "closest",
    xaxis: data.day_labels ? { type: "category", nticks: 8 } : byDate,
    yaxis: titled("Hour of the day", { dtick: 6 }),
  });
}

// The two runs lie on each other, so the change is drawn under them. The axes fit the week, even if the chart holds more.
function drawWeek(id, chart) {
  const [first, end] = chart.week;
  const x = data.time.slice(chart.start, chart.start + chart.builtin.length);
  const inWeek = (line) => line.slice(first - chart.start, end - chart.start).filter((value) => value !== null);
  const span = (values) => {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const margin = 0.05 * (most - least) || 0.01;
    return [least - margin, most + margin];
  };
  const [unit, scaled] = fitting(chart.unit, chart.builtin);
  const [changeUnit, scaledChange] = fitting(chart.unit.replace("°C", "K"), inWeek(chart.change));
  const lines = [chart.builtin, chart.change.map((value, i) => (value === null ? null : chart.builtin[i] + value))].map(scaled);
  const change = scaledChange(chart.change);
  document.getElementById(`${id}-caption`).textContent = chart.caption;
  draw(id, [
    ...pair(x, lines, unit),
    {
      x, y: change, name: "Change", yaxis: "y2", mode: "lines", fill: "tozeroy",
      line: { color: colours.change, width: 1 }, hovertemplate: hoverIn(changeUnit),
    },
  ], {
    xaxis: { ...dateAxis("%H:%M<br>%-d %b"), anchor: "y2", range: [data.time[first], data.time[end - 1]] },
    yaxis: titled(`${chart.quantity}, ${unit}`, { domain: [0.4, 1], range: span(lines.flatMap(inWeek)) }),
    yaxis2: titled(`Change, ${changeUnit}`, { domain: [0, 0.33], range: span([...inWeek(change), 0]) }),
  });
}

// Each pane is a band at its true depth, with its name on a line of its own above the chart.
function drawPanes(panes, construction) {
  const bands = panes.map(({ name, depth_mm }) => ({ name, x0: depth_mm[0], x1: depth_mm.at(-1) }));
  const mm = (length) => `${Number(length.toFixed(2))} mm`;
  const layers = bands.map(({ name, x0, x1 }, n) => `${n ? `a gap of ${mm(x0 - bands[n - 1].x1)}; ` : ""}${name} (${mm(x1 - x0)})`);
  document.getElementById("panes-caption").textContent = `${construction}, from outdoors to the room: ${layers.join("; ")}.`;
  for (const [id, quantity, unit] of [["absorbed", "Absorbed up to this depth", "W/m²"], ["temperature", "Temperature", "°C"]]) {
    const traces = panes.flatMap((pane, n) => (
      pair(pane.depth_mm, pane[id], unit, "Exact model").map((trace) => ({ ...trace, showlegend: n === 0, legendgroup: trace.name }))
    ));
    draw(id, traces, {
      margin: { l: 50, r: 10, t: 50 + 14 * bands.length, b: 30 },
      legend: { orientation: "h", x: 0, yref: "container", y: 0.93, yanchor: "top" },
      shapes: bands.map(({ x0, x1 }) => (
        { type: "rect", x0, x1, yref: "paper", y0: 0, y1: 1, fillcolor: "#e2edf0", line: { width: 0 }, layer: "below" }
      )),
      annotations: bands.map(({ name, x0, x1 }, n) => ({
        text: plain(name.length > 28 ? `${name.slice(0, 27)}…` : name), font: { size: 11 }, showarrow: false,
        ...(n === 0 ? { x: x0, xanchor: "left" } : n === bands.length - 1 ? { x: x1, xanchor: "right" } : { x: (x0 + x1) / 2 }),
        yref: "paper", y: 1, yanchor: "bottom", yshift: 14 * (bands.length - 1 - n),
      })),
      xaxis: titled("Depth from outdoors, mm", { range: [0, bands.at(-1).x1], hoverformat: ".2f", zeroline: false }),
      yaxis: titled(`${quantity}, ${unit}`),
    });
  }
}

function drawLag({ builtin_w, cosim_w }) {
  const [unit, scaled] = fitting("W", builtin_w);
  draw("lag", pair(hours, [builtin_w, cosim_w].map(scaled), unit), {
    xaxis: titled("Hour of the day", { dtick: 3 }), yaxis: titled(`Cooling load, ${unit}`),
  });
}

drawBars(data.changes);
drawMap(data.changes);
if (data.lag) drawLag(data.lag);
choosable("zone-choice", data.rooms, (chart) => drawWeek("week", chart));
choosable("face-choice", data.faces, (chart) => drawWeek("faces", chart));
choosable("profile-choice", data.profiles, drawPanes);
