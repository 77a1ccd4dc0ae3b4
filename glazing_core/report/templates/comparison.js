function pair(x, [builtin, cosim], names = ["Built-in", data.name]) {
  return [
    { x, y: cosim, name: names[1], mode: "lines", line: { color: colours.cosim, width: 2 } },
    { x, y: builtin, name: names[0], mode: "lines", line: { color: colours.builtin, width: 1.5, dash: "dot" } },
  ];
}

const oneYear = data.months.length <= 12;
const changeUnit = (chart) => chart.unit.replace("°C", "K");

draw("monthly", Object.entries(data.monthly).map(([name, y]) => (
  { type: "bar", x: data.months, y, name, marker: { color: colours[name.toLowerCase()] ?? colours.cosim } }
)), {
  showlegend: true,
  xaxis: { type: "date", dtick: oneYear ? "M1" : undefined, tickformat: oneYear ? "%b" : "%b %Y" },
  yaxis: titled(`Change, ${data.whole.unit === "kW" ? "kWh" : "K"}`),
});

const days = data.time.filter((_, i) => i % 24 === 0).map((time) => time.slice(0, 10));
const hours = [...Array(24).keys()];
draw("map", [{
  type: "heatmap", x: days, y: hours, z: hours.map((hour) => days.map((_, day) => data.whole.change[24 * day + hour])),
  zmid: 0, colorscale: [[0, "#1b5f9e"], [0.5, "#ffffff"], [1, "#c8442f"]],
  colorbar: { title: { text: changeUnit(data.whole) }, thickness: 10 },
  hovertemplate: `%{x|%d %b}, %{y}:00<br>%{z:.3f} ${changeUnit(data.whole)}<extra></extra>`,
}], {
  hovermode: "closest",
  xaxis: { tickformat: days.length > 90 ? "%b" : "%d %b", dtick: days.length < 8 ? 86400000 : undefined },
  yaxis: titled("Hour", { dtick: 6 }),
});

const [first, end] = data.week;
const dates = { tickformatstops: [{ dtickrange: [null, 43200000], value: "%H:%M<br>%d %b" }, { dtickrange: [43200001, null], value: "%d %b" }] };

// The two runs lie on each other, so their difference is drawn under them. A chart has the week, or the whole run.
function drawWeek(id, chart) {
  const isWhole = chart.builtin.length === data.time.length;
  const x = isWhole ? data.time : data.time.slice(first, end);
  const cosim = chart.builtin.map((value, i) => value + chart.change[i]);
  const span = (lines, ...also) => {
    const shown = [...lines.flatMap((line) => (isWhole ? line.slice(first, end) : line)), ...also];
    const [least, most] = [Math.min(...shown), Math.max(...shown)];
    const margin = 0.05 * (most - least) || 0.001;
    return [least - margin, most + margin];
  };
  draw(id, [
    ...pair(x, [chart.builtin, cosim]),
    { x, y: chart.change, name: "Difference", yaxis: "y2", mode: "lines", fill: "tozeroy", line: { color: colours.change, width: 1 } },
  ], {
    xaxis: { ...dates, anchor: "y2", range: [data.time[first], data.time[end - 1]] },
    yaxis: titled(`${chart.quantity}, ${chart.unit}`, { domain: [0.4, 1], range: span([chart.builtin, cosim]), hoverformat: ".3f" }),
    yaxis2: titled(`Difference, ${changeUnit(chart)}`, { domain: [0, 0.33], range: span([chart.change], 0) }),
  });
}

choosable("zone-choice", (i) => drawWeek("week", [data.whole, ...data.zones][i]));
choosable("face-choice", (i) => drawWeek("faces", data.faces[i]));

choosable("profile-choice", (i) => {
  for (const [id, unit] of [["absorbed", "Absorbed so far, W/m²"], ["temperature", "Temperature, °C"]]) {
    let start = 0;
    const shapes = [];
    const traces = data.profiles[i].flatMap((pane, n) => {
      const x = pane.depth_mm.map((depth) => depth + start);
      shapes.push({ type: "rect", x0: start, x1: x.at(-1), yref: "paper", y0: 0, y1: 1, fillcolor: "#eaf2f4", line: { width: 0 }, layer: "below" });
      start = x.at(-1) + 3;
      return pair(x, pane[id], ["Half split", "Exact"]).map((trace) => ({ ...trace, showlegend: n === 0 }));
    });
    draw(id, traces, { shapes, xaxis: titled("Depth from outdoors, mm"), yaxis: titled(unit) });
  }
});

if (data.lag) {
  draw("lag", pair(hours, [data.lag.builtin_kw, data.lag.cosim_kw]), { xaxis: titled("Hour", { dtick: 3 }), yaxis: titled("Cooling, kW") });
}
