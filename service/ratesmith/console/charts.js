// Charts, drawn by Chart.js.

import { byId, money } from "./page.js";

const COLOURS = ["#1f62b8", "#e08a1e", "#2c9a6b", "#8a5cc2", "#5b6878"];

Object.assign(Chart.defaults, { animation: false, maintainAspectRatio: false, color: "#5b6878", locale: "en-US" });
Chart.defaults.font.size = 11;

export function clear(id) {
  Chart.getChart(byId(id))?.destroy();
}

function draw(id, type, data, x, more = {}) {
  const canvas = byId(id);
  clear(id);
  data.datasets.forEach((series, place) => {
    series.borderColor = series.backgroundColor = COLOURS[place % COLOURS.length];
  });
  canvas.role = "img";
  canvas.ariaLabel = canvas.closest("section").querySelector("h2").firstChild.textContent;
  const legend = { display: data.datasets.length > 1, labels: { boxWidth: 10, boxHeight: 10 } };
  const scales = { x: { grid: { display: false }, ...x }, y: { grid: { color: "#eceff3" } } };
  new Chart(canvas, { type, data, options: { plugins: { legend }, scales, ...more } });
}

// Each series is {label, points: [[x, y], ...], dots}.
export function lines(id, series, xTitle) {
  const datasets = series.map(({ label, points, dots }) => ({
    label,
    data: points.map(([x, y]) => ({ x, y })),
    showLine: !dots,
    pointRadius: dots ? 3 : 0,
    borderWidth: dots ? 0 : 2,
  }));
  const title = { display: Boolean(xTitle), text: xTitle, padding: 0 };
  draw(id, "scatter", { datasets }, { title }, { interaction: { mode: "nearest", intersect: false } });
}

export function bars(id, labels, byLabel) {
  const datasets = Object.entries(byLabel).map(([label, data]) => ({ label, data, maxBarThickness: 48 }));
  draw(id, "bar", { labels, datasets }, {});
}

export function histogram(id, values) {
  const sorted = values.toSorted((a, b) => a - b);
  const count = Math.min(Math.ceil(1.5 * Math.sqrt(sorted.length)), 50);
  const [least, width] = [sorted[0], (sorted.at(-1) - sorted[0]) / count || 1];
  const data = Array(count).fill(0);
  for (const value of sorted) data[Math.min(Math.floor((value - least) / width), count - 1)] += 1;
  const labels = data.map((_, bin) => money(least + (bin + 0.5) * width));
  const datasets = [{ data, barPercentage: 0.94, categoryPercentage: 1 }];
  draw(id, "bar", { labels, datasets }, { ticks: { maxTicksLimit: 8, maxRotation: 0 } });
}
