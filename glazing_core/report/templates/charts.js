const data = JSON.parse(document.getElementById("data").textContent);
const colours = { builtin: "#d9822b", cosim: "#0b6e8a", change: "#6b5aa4", cooling: "#2f7fc1", heating: "#c8442f" };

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
    ...(layout.yaxis2 && { yaxis2: axis(layout.yaxis2) }),
  }, { responsive: true, displaylogo: false, modeBarButtons: [["zoom2d", "pan2d", "autoScale2d", "resetScale2d", "toImage"]] });
}

const titled = (text, rest) => ({ title: { text }, ...rest });

// Draws now, and again whenever another option is chosen.
function choosable(id, show) {
  const choice = document.getElementById(id);
  choice.addEventListener("change", () => show(choice.selectedIndex));
  show(0);
}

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

for (const heading of document.querySelectorAll(".sortable th")) {
  heading.tabIndex = 0;
  heading.addEventListener("click", () => sortBy(heading.closest("table"), heading));
  heading.addEventListener("keydown", (event) => event.key === "Enter" && heading.click());
}
