const line = (x, y, name, color, rest) => ({ x, y, name, mode: "lines", line: { color, width: 2, ...rest }, hovertemplate: "%{y:.1f} °C" });
const builtinLine = (x, y, name) => line(x, y, name, colours.builtin, { width: 1.5, dash: "dot" });

function drawMap(id, unit, colorscale) {
  draw(id, [{
    type: "heatmap", x: data.days, y: data[id].map((_, hour) => hour), z: data[id], colorscale,
    colorbar: { title: { text: unit }, thickness: 10 },
    hovertemplate: `%{x|%-d %b} %{y}:00<br>%{z:.1f} ${unit}<extra></extra>`,
  }], {
    hovermode: "closest",
    margin: { l: 50, r: 10, t: 25, b: 30 },
    xaxis: { type: "date", tickformat: data.days.length > 400 ? "%Y" : data.days.length > 150 ? "%b" : "%-d %b", dtick: data.days.length < 6 ? 86400000 : undefined },
    yaxis: titled("Hour of the day", { dtick: 6 }),
  });
}

drawMap("hottest", "°C", [[0, "#1b5f9e"], [0.4, "#f4f1ea"], [0.7, "#f0a04b"], [1, "#a11d12"]]);
drawMap("difference", "K", [[0, "#ffffff"], [0.5, "#f0a04b"], [1, "#a11d12"]]);

draw("day", [
  { x: data.time, y: data.sun, name: "Sun", yaxis: "y2", mode: "lines", fill: "tozeroy", line: { width: 0 }, fillcolor: "#f5d76e55", hovertemplate: "%{y:.0f} W/m²" },
  line(data.time, data.sunlit, "Sunlit centre", colours.heating),
  line(data.time, data.edge, "Edge", colours.change),
  line(data.time, data.shadowed, "In shadow", colours.cooling),
  line(data.time, data.air, "Outdoor air", "#8b949e", { width: 1 }),
  builtinLine(data.time, data.builtin, "Centre, built-in model"),
], {
  xaxis: { type: "date", tickformat: "%H:%M" },
  yaxis: titled("°C"),
  yaxis2: titled("Sun on the facade, W/m²", { overlaying: "y", side: "right", showgrid: false, rangemode: "tozero", tickmode: "auto" }),
});

draw("through", [line(...data.profiles[0], data.name, colours.cosim), builtinLine(...data.profiles[1], "Built-in model")], {
  shapes: data.solids.map(({ start, width, colour }) => (
    { type: "rect", x0: start, x1: start + width, yref: "paper", y0: 0, y1: 1, fillcolor: colour, opacity: 0.6, line: { width: 0 }, layer: "below" }
  )),
  xaxis: titled("From outdoors to the room", { showticklabels: false, showgrid: false, zeroline: false, hoverformat: " " }),
  yaxis: titled("°C"),
});
