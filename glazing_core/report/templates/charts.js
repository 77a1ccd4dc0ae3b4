const data = JSON.parse(document.getElementById("data").textContent);
const colours = { builtin: "#d9822b", cosim: "#0b6e8a", cooling: "#2f7fc1", heating: "#c8442f" };

// Plotly reads tags in labels, so a user's text is escaped for it too.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function draw(id, traces, layout) {
  const axis = (given) => ({ gridcolor: "#edf0f3", zerolinecolor: "#c5ccd3", automargin: true, ...given });
  Plotly.react(id, traces, {
    margin: { l: 50, r: 10, t: 30, b: 30 },
    font: { family: "system-ui, sans-serif", color: "#1c2530" },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    hovermode: "x unified",
    ...layout,
    xaxis: axis(layout.xaxis),
    yaxis: axis(layout.yaxis),
  }, { responsive: true, displaylogo: false, modeBarButtons: [["zoom2d", "pan2d", "autoScale2d", "resetScale2d", "toImage"]] });
}

const titled = (text, rest) => ({ title: { text }, ...rest });

// Draws now, and again whenever another option is chosen.
function choosable(id, show) {
  const choice = document.getElementById(id);
  choice.addEventListener("change", () => show(choice.selectedIndex));
  show(0);
}
