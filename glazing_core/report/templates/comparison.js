const loads = ["cooling", "heating"];
const capital = (word) => word[0].toUpperCase() + word.slice(1);

function pair(x, [builtin, cosim], names = ["Built-in", data.name]) {
  return [
    { x, y: cosim, name: names[1], mode: "lines", line: { color: colours.cosim, width: 2 } },
    { x, y: builtin, name: names[0], mode: "lines", line: { color: colours.builtin, width: 1.5, dash: "dot" } },
  ];
}

const change = (load) => data.loads[load][1].map((value, i) => value - data.loads[load][0][i]);
const oneYear = data.months.length <= 12;

draw("monthly", loads.map((load) => (
  { type: "bar", x: data.months, y: data.monthly[load], name: capital(load), marker: { color: colours[load] } }
)), { xaxis: { type: "date", dtick: oneYear ? "M1" : undefined, tickformat: oneYear ? "%b" : "%b %Y" }, yaxis: titled("Change, kWh") });

const days = data.time.filter((_, i) => i % 24 === 0).map((time) => time.slice(0, 10));
const hours = [...Array(24).keys()];
const [moreCooling, moreHeating] = loads.map(change);
const net = moreCooling.map((value, i) => value - moreHeating[i]);
draw("map", [{
  type: "heatmap", x: days, y: hours, z: hours.map((hour) => days.map((_, day) => net[24 * day + hour])),
  zmid: 0, colorscale: [[0, "#1b5f9e"], [0.5, "#ffffff"], [1, "#c8442f"]], colorbar: { title: { text: "kW" }, thickness: 10 },
  hovertemplate: "%{x|%d %b}, %{y}:00<br>%{z:.3f} kW<extra></extra>",
}], { hovermode: "closest", xaxis: { tickformat: days.length > 90 ? "%b" : "%d %b" }, yaxis: titled("Hour", { dtick: 6 }) });

const [first, end] = data.week;
const dates = { tickformatstops: [{ dtickrange: [null, 43200000], value: "%H:%M<br>%d %b" }, { dtickrange: [43200001, null], value: "%d %b" }] };
const demand = [0, 1].map((run) => data.loads.cooling[run].map((value, i) => value - data.loads.heating[run][i]));
const inWeek = demand.flatMap((run) => run.slice(first, end));
const [least, most] = [Math.min(0, ...inWeek), Math.max(0, ...inWeek)];
draw("week", pair(data.time, demand), {
  xaxis: { ...dates, range: [data.time[first], data.time[end - 1]] },
  yaxis: titled("Cooling less heating, kW", { range: [1.05 * least, 1.05 * most] }),
});

choosable("face-choice", (i) => draw(
  "faces", pair(data.time.slice(first, end), data.faces[i].runs), { xaxis: dates, yaxis: titled("Inner face, °C") },
));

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
