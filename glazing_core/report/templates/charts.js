const data = JSON.parse(document.getElementById("data").textContent);
const colours = { builtin: "#d9822b", cosim: "#0b6e8a", change: "#6b5aa4", cooling: "#2f7fc1", heating: "#c8442f" };

// Plotly reads tags in labels, so a user's text is escaped for it too.
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const titled = (text, rest) => ({ title: { text }, ...rest });

// Each drawing is a new plot, because "Reset axes" goes back to the scale with which a plot was made.
function draw(id, traces, layout) {
  const axis = (given) => (
    { gridcolor: "#edf0f3", zerolinecolor: "#c5ccd3", automargin: true, exponentformat: "none", separatethousands: true, ...given }
  );
  Plotly.newPlot(id, traces, {
    margin: { l: 50, r: 10, t: 50, b: 30 },
    font: { family: "system-ui, sans-serif", color: "#1c2530" },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    hovermode: "x unified",
    ...layout,
    xaxis: axis(layout.xaxis),
    yaxis: axis(layout.yaxis),
    ...(layout.yaxis2 && { yaxis2: axis(layout.yaxis2) }),
  }, {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "autoScale2d", "resetScale2d", "toImage"]],
  });
}

// Draws what a list shows: now, at each choice, and when the browser restores the choice after Back.
function choosable(id, items, show) {
  const choice = document.getElementById(id);
  let drawn;
  const update = () => {
    if (drawn === choice.selectedIndex) return;
    drawn = choice.selectedIndex;
    show(items[drawn], choice.value);
  };
  if (!choice) return;
  choice.addEventListener("change", update);
  addEventListener("pageshow", update);
  update();
}

// How far each key moves the two ends of the horizontal axis, as shares of its length.
const keyMoves = { ArrowLeft: [-0.25, -0.25], ArrowRight: [0.25, 0.25], "+": [0.25, -0.25], "-": [-0.5, 0.5] };

for (const chart of document.querySelectorAll(".chart")) {
  chart.tabIndex = 0;
  chart.role = "group";
  chart.addEventListener("keydown", (event) => {
    const moves = keyMoves[event.key];
    if (!moves || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    const axis = chart._fullLayout.xaxis;
    const ends = axis.range.map((end) => axis.r2l(end));
    Plotly.relayout(chart, { "xaxis.range": ends.map((end, i) => axis.l2r(end + moves[i] * (ends[1] - ends[0]))) });
  });
  // A swipe scrolls the page. The chart gets it only after Pan was chosen in its toolbar.
  chart.addEventListener("touchstart", (event) => chart.layout.dragmode === "pan" || event.stopPropagation(), { capture: true, passive: true });
}

// On paper, folded lists are open and the charts are scaled to the page.
addEventListener("beforeprint", () => {
  document.querySelectorAll("details").forEach((list) => (list.open = true));
  for (const svg of document.querySelectorAll(".main-svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }
});
addEventListener("afterprint", () => document.querySelectorAll(".main-svg").forEach((svg) => svg.removeAttribute("viewBox")));

// A click on a heading sorts by its column, and the next one reverses that. Cells without a figure go last.
function sortBy(table, heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const rows = [...table.tBodies[0].rows].map((row) => ({ row, cell: row.cells[heading.cellIndex] }));
  const isFigures = rows.some(({ cell }) => "value" in cell.dataset);
  const size = (cell) => ("value" in cell.dataset ? sign * cell.dataset.value : Number.MAX_VALUE);
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  rows.sort((a, b) => (isFigures ? size(a.cell) - size(b.cell) : sign * compare(a.cell.textContent, b.cell.textContent)));
  table.tBodies[0].append(...rows.map(({ row }) => row));
}

for (const heading of document.querySelectorAll("th:has(button)")) {
  heading.addEventListener("click", () => sortBy(heading.closest("table"), heading));
}
