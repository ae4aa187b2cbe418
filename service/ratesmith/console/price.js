// The Price view: one trade under one model or several.

import { desk, post, send } from "./api.js";
import { bars } from "./charts.js";
import { attempt, bp, byId, element, heatMap, listWarnings, money, named, onSubmit, percent, sum, table, tile, years } from "./page.js";
import * as ticket from "./ticket.js";

let shown;

function request(model) {
  const asked = { market: desk.market, trades: [ticket.trade()], measures: ["delta", "vega", "cashflows"] };
  return model === "default" ? asked : { ...asked, model: { type: model } };
}

function showDelta(delta) {
  const byIndex = {};
  for (const [id, value] of Object.entries(delta)) {
    const [index, kind, ...terms] = id.split("/");
    (byIndex[index] ??= {})[kind === "swap" ? terms.join(" ") : [kind ?? "", ...terms].join(" ")] = value;
  }
  const labels = [...new Set(Object.values(byIndex).flatMap(Object.keys))].sort((a, b) => (years(a) || 0) - (years(b) || 0));
  bars("delta", labels, Object.fromEntries(Object.entries(byIndex).map(([index, own]) => [index, labels.map((label) => own[label])])));
}

// A smile's quotes count toward their expiry and tenor. Other quotes are listed.
function showVega(vega) {
  const [cells, others] = [[], []];
  for (const [id, value] of Object.entries(vega)) {
    const node = id.match(/\/swaption\/(\w+?)x(\w+)/);
    if (node) cells.push([node[1], node[2], value]);
    else others.push([id, money(value)]);
  }
  const listed = others.length || !cells.length ? [table(["quote", "vega"], others)] : [];
  byId("vega").replaceChildren(...(cells.length ? [heatMap(cells, money)] : []), ...listed);
}

function showDetails({ asked, result, button }) {
  shown = asked;
  for (const other of byId("prices").children) other.ariaPressed = String(other === button);
  listWarnings(byId("warnings"), result.warnings);
  showDelta(result.delta);
  showVega(result.vega);
  const [chances, fits] = [result.exercise_probabilities ?? [], result.calibration ?? []];
  byId("exercise").closest("section").hidden = !chances.length;
  bars("exercise", chances.map((one) => one.date), { probability: chances.map((one) => 100 * one.probability) });
  byId("fit").closest("section").hidden = !fits.length;
  const rows = fits.map((one) => [one.id, bp(one.market_vol ?? one.market_rate), bp(one.model_vol ?? one.model_rate), bp(one.residual, 2)]);
  byId("fit").replaceChildren(table(["instrument", "market", "model", "residual"], rows));
  const isOwn = result.cashflows.length || !result.underlying_cashflows;
  byId("flows-title").textContent = isOwn ? "Cash flows" : "Cash flows that exercise could bring";
  const flows = (isOwn ? result.cashflows : result.underlying_cashflows).map((flow) => [
    flow.payment_date, flow.type, money(flow.notional), percent(flow.rate), money(flow.amount), flow.discount_factor.toFixed(6), money(flow.pv),
  ]);
  byId("flows").replaceChildren(table(["paid", "type", "notional", "rate, %", "amount", "discount factor", "value"], flows));
}

async function priceUnder(model) {
  const asked = request(model);
  const { trades: [result], warnings } = await post("price", asked);
  result.warnings.push(...warnings);
  const error = result.std_error === undefined ? "" : ` ± ${money(result.std_error)}`;
  const title = `${named(result.model.type)} · ${named(result.method.type)}`;
  const risk = `delta ${money(sum(result.delta))}, vega ${money(sum(result.vega))}`;
  const priced = { asked, result, button: tile(title, `${money(result.pv)}${error} ${result.currency}`, risk, "button") };
  priced.button.addEventListener("click", () => showDetails(priced));
  return priced;
}

async function price() {
  const models = ticket.models();
  const outcomes = await Promise.allSettled(models.map(priceUnder));
  const first = outcomes.find((outcome) => outcome.value)?.value;
  byId("prices").parentElement.hidden = !first;
  if (!first) throw outcomes[0].reason;
  const failed = (model, { message }) => tile(named(model), "No price", element("span", { className: "error" }, message));
  byId("prices").replaceChildren(...outcomes.map(({ value, reason }, place) => value?.button ?? failed(models[place], reason)));
  showDetails(first);
}

async function download() {
  const href = URL.createObjectURL(await (await send("POST", "v1/price", shown, "text/csv")).blob());
  element("a", { href, download: "ratesmith.csv" }).click();
  URL.revokeObjectURL(href);
}

// The key stays out of copied text. Browsers allow the clipboard on secure pages only.
async function copy(language) {
  const [url, body, keyed] = [new URL("v1/price", location).href, JSON.stringify(shown), sessionStorage.getItem("key")];
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const text = language === "curl"
    ? `curl -s ${quoted(url)} -H 'Content-Type: application/json'${keyed ? ' -H "Authorization: Bearer $RATESMITH_KEY"' : ""} -d ${quoted(body)}`
    : [
      `import json${keyed ? "\nimport os" : ""}\n\nimport httpx\n`,
      `request = json.loads(${JSON.stringify(body)})`,
      `headers = {${keyed ? '"Authorization": "Bearer " + os.environ["RATESMITH_KEY"]' : ""}}`,
      `print(httpx.post(${JSON.stringify(url)}, json=request, headers=headers, timeout=300).text)\n`,
    ].join("\n");
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  byId("copied").replaceChildren(copied ? `Copied as ${language}.` : element("textarea", { value: text, rows: 6, readOnly: true, ariaLabel: language }));
}

export const refresh = () => attempt(ticket.form, price, ticket.blamed);

onSubmit(ticket.form, price, ticket.blamed);
byId("csv").addEventListener("click", () => shown && attempt(ticket.form, download));
byId("curl").addEventListener("click", () => shown && copy("curl"));
byId("python").addEventListener("click", () => shown && copy("Python"));
