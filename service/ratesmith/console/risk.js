// The Risk view: a book's totals, scenarios, value at risk and exposure.

import { desk, importFiles, post } from "./api.js";
import { bars, clear, histogram, lines } from "./charts.js";
import { attempt, byId, listWarnings, money, onSubmit, sum, table, tile } from "./page.js";
import * as ticket from "./ticket.js";

const form = byId("book");
const SHIFTS = [-100, -50, -25, 25, 50, 100];
const MOST_LISTED = 500;

async function readBook() {
  const { files } = form.elements.trades;
  if (!files.length) return [ticket.trade()];
  const found = files[0].name.endsWith(".json") ? JSON.parse(await files[0].text()) : await importFiles("trades", files);
  return found.trades ?? [found].flat();
}

async function showTotals(book) {
  const { trades, totals, warnings } = await post("price", { ...book, measures: ["delta", "vega"], detail: "total" });
  byId("totals").replaceChildren(...Object.entries(totals).flatMap(([currency, total]) => [
    tile(`Value, ${currency}`, money(total.pv)),
    tile(`Delta per bp, ${currency}`, money(sum(total.delta))),
    tile(`Vega per bp, ${currency}`, money(sum(total.vega))),
  ]));
  const rows = trades.slice(0, MOST_LISTED).map((one, place) => [one.id, book.trades[place].type, one.end, one.currency, money(one.pv)]);
  if (trades.length > MOST_LISTED) rows.push([`and ${money(trades.length - MOST_LISTED)} more`]);
  byId("trades").replaceChildren(table(["trade", "type", "ends", "currency", "value"], rows));
  listWarnings(byId("risk-warnings"), [...warnings, ...trades.flatMap((one) => one.warnings)].slice(0, 5));
}

async function showScenarios(book) {
  const { pv, scenarios } = await post("scenarios", { ...book, scenarios: SHIFTS.map((shift) => ({ type: "parallel", shift: shift / 1e4 })) });
  const byCurrency = Object.keys(pv).map((currency) => [currency, scenarios.map((one) => one.pnl[currency])]);
  bars("scenarios", SHIFTS.map((shift) => (shift > 0 ? `+${shift}` : `${shift}`)), Object.fromEntries(byCurrency));
}

async function showVar(book) {
  const { history: { files }, confidence } = form.elements;
  const { dates, series } = files.length ? await importFiles("history", files) : {};
  const source = files.length ? { history: { dates, series } } : { history_market: desk.market.name };
  const result = await post("var", { ...book, ...source, confidence: confidence.valueAsNumber / 100 });
  const moves = `${confidence.value}% of ${money(result.pnl.length)} moves`;
  byId("totals").append(tile("Value at risk", money(result.var), moves), tile("Expected shortfall", money(result.expected_shortfall), moves));
  histogram("var", result.pnl);
}

async function showExposure(book) {
  const { points } = await post("exposure", { ...book, paths: 4096, training_paths: 4096 });
  const time = (point) => (Date.parse(point.date) - Date.parse(desk.market.date)) / (365.25 * 864e5);
  const series = (label, field) => ({ label, points: points.map((point) => [time(point), point[field]]) });
  lines("exposure", [series("expected", "expected_exposure"), series("potential, 95%", "potential_future_exposure")], "years");
}

// A book without a VaR or an exposure still shows the rest.
async function inCard(id, work) {
  clear(id);
  byId(`${id}-note`).textContent = "";
  await work().catch((error) => {
    if (error.pointer === "/confidence") throw error;
    byId(`${id}-note`).textContent = `Not available: ${error.message}`;
  });
}

async function run() {
  const book = { market: desk.market, trades: await readBook() };
  await showTotals(book);
  await showScenarios(book);
  await inCard("var", () => showVar(book));
  await inCard("exposure", () => showExposure(book));
}

const blamed = (pointer) => form.elements[pointer === "/confidence" ? "confidence" : "trades"];

export const refresh = () => attempt(form, run, blamed);

onSubmit(form, run, blamed);
