// The Market view: curves, vols and smiles, with quotes that can be edited.

import { call, desk, get, importFiles, marketPath, openMarket, post, Problem } from "./api.js";
import { clear, lines } from "./charts.js";
import { attempt, bp, byId, element, fill, heatMap, hint, money, onSubmit, table } from "./page.js";
import * as ticket from "./ticket.js";

const [form, upload] = [byId("ticks"), byId("upload")];
const section = (name) => desk.snapshot[name]?.find((own) => own.index === form.elements.index.value);
const nodeOf = (quote) => `${quote.expiry}x${quote.tenor}`;

function read(what, parameters) {
  const query = new URLSearchParams([["version", desk.market.version], ...parameters]);
  return get(`${marketPath(desk.market)}/${what}/${encodeURIComponent(form.elements.index.value)}?${query}`);
}

async function showCurve() {
  if (!section("curves")) return clear("curve");
  const [first, last] = [desk.market, (await read("curves", [])).points.at(-1)].map(({ date }) => Date.parse(date));
  const dates = Array.from({ length: 161 }, (_, place) => ["dates", new Date(first + ((last - first) * place) / 160).toISOString().slice(0, 10)]);
  const { points } = await read("curves", dates);
  const series = (label, field) => ({ label, points: points.map((point) => [point.time, 100 * point[field]]) });
  lines("curve", [series("zero", "zero_rate"), series("forward", "forward_rate")], "years");
}

// The smile is drawn in the unit of its quotes.
async function showSmile() {
  const { quotes = [], unit = "normal" } = section("swaption_vols") ?? {};
  const own = quotes.filter((quote) => nodeOf(quote) === byId("smiles").value);
  byId("smile").closest("section").hidden = !own.length;
  if (!own.length) return;
  byId("smiles").previousSibling.textContent = unit === "normal" ? "Smile, normal vol, bp" : "Smile, lognormal vol, %";
  const [offsets, scale] = [own.map((quote) => quote.strike_offset ?? 0), unit === "normal" ? 1e4 : 100];
  const [least, most] = [Math.min(...offsets), Math.max(...offsets)];
  const strikes = Array.from({ length: 41 }, (_, place) => ["strike_offsets", (least + ((most - least) * place) / 40).toFixed(8)]);
  const ask = (some) => read("vols", [["expiries", own[0].expiry], ["tenors", own[0].tenor], ...some]);
  // The lowest quotes may lie below the smile's shift.
  const { swaptions } = await ask(strikes).catch(() => ask(strikes.filter(([, offset]) => offset >= 0)));
  lines("smile", [
    { label: "fit", points: swaptions.map((point) => [1e4 * point.strike_offset, scale * point.vol]) },
    { label: "quotes", dots: true, points: own.map((quote, place) => [1e4 * offsets[place], scale * quote.value]) },
  ], "strike less forward, bp");
}

async function showVols() {
  const vols = section("swaption_vols");
  fill(byId("smiles"), [...new Set(vols?.quotes.filter((quote) => quote.strike_offset).map(nodeOf))]);
  const cells = vols && (await read("vols", [["unit", "normal"]])).swaptions.map((one) => [one.expiry, one.tenor, one.vol]);
  byId("vols").replaceChildren(cells ? heatMap(cells, bp, false) : hint("This index has no swaption vols."));
  await showSmile();
}

async function showTicket() {
  const output = byId("moved");
  try {
    const asked = JSON.stringify(ticket.trade());
    const [{ pv, currency }] = (await post("price", { market: desk.market, trades: [ticket.trade()] })).trades;
    const change = output.dataset.trade === asked ? pv - output.dataset.pv : 0;
    output.value = `Ticket: ${money(pv)} ${currency}${change ? ` (${change > 0 ? "+" : ""}${money(change)})` : ""}`;
    Object.assign(output.dataset, { trade: asked, pv });
  } catch (error) {
    output.value = `The ticket has no price: ${error.message}`;
  }
}

const redraw = () => Promise.all([showCurve(), showVols(), showTicket()]);

function quoteRow(name, { index, unit }, quote) {
  const isVol = name !== "curves";
  const isPrice = ["future", "discount_factor"].includes(quote.type);
  const [scale, suffix] = isPrice ? [1, ""] : isVol && unit !== "lognormal" ? [1e4, ", bp"] : [100, ", %"];
  const terms = isVol ? ["swaption", nodeOf(quote)] : [quote.type, quote.start, quote.tenor ?? quote.end ?? quote.date];
  const label = (quote.id ?? terms.filter(Boolean).join(" ")) + suffix;
  const input = element("input", { type: "number", step: "any", ariaLabel: label, value: Number((scale * quote.value).toPrecision(10)) });
  input.addEventListener("change", () => attempt(form, async () => {
    const value = Number((input.valueAsNumber / scale).toPrecision(12));
    await call("PATCH", marketPath(desk.market), { [name]: [{ index, quotes: [{ ...quote, value }] }] });
    await openMarket(desk.market);
    await redraw();
  }, () => input));
  return [label, input];
}

async function show() {
  const rows = ["curves", "swaption_vols"].flatMap((name) =>
    (section(name)?.quotes ?? []).filter((quote) => !quote.strike_offset).map((quote) => quoteRow(name, section(name), quote)));
  byId("quotes").replaceChildren(table(["quote", "value"], rows));
  await redraw();
}

async function load() {
  const { files: { files }, name, date } = upload.elements;
  const found = files[0].name.endsWith(".json")
    ? JSON.parse(await files[0].text())
    : await importFiles(`quotes${date.value && `?date=${date.value}`}`, files);
  const market = { name: name.value, date: date.value || found.date };
  if (!market.date) throw new Problem({ detail: "the files name no date; give one", pointer: "date" });
  await call("PUT", marketPath(market), found.snapshot ?? found);
  document.dispatchEvent(new CustomEvent("market-stored", { detail: market }));
}

export function refresh() {
  fill(form.elements.index, ticket.indices());
  delete byId("moved").dataset.trade;
  return attempt(form, show);
}

onSubmit(upload, load, (pointer) => upload.elements[pointer === "date" ? "date" : "files"]);
form.addEventListener("submit", (event) => event.preventDefault());
form.elements.index.addEventListener("change", () => attempt(form, show));
byId("smiles").addEventListener("change", () => attempt(form, showSmile));
