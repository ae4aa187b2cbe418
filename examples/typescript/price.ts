// Prices a swap and a Bermudan on the demo market, and shows an error. Takes the server's URL.

import createClient from "openapi-fetch";
import type { paths, SwapTerms, Trade } from "../../openapi/typescript/ratesmith.js";

const key = process.env.RATESMITH_CLIENT_KEY;
const client = createClient<paths>({
  baseUrl: process.argv[2] ?? "http://127.0.0.1:8000",
  headers: key ? { Authorization: `Bearer ${key}` } : {},
});

const market = { name: "demo", date: "2026-06-15" };
const terms: SwapTerms = { index: "EUR-EURIBOR-6M", side: "payer", notional: 1e7, fixed_rate: 0.025, start: "1Y", end: "5Y" };
const trades: Trade[] = [
  { id: "swap", type: "swap", ...terms },
  { id: "bermudan", type: "swaption", exercise: { style: "bermudan" }, underlying: terms },
];

const { data, error } = await client.POST("/v1/price", { body: { market, trades, measures: ["delta"] } });
if (error) throw new Error(`${error.code}: ${error.detail}`);
if (typeof data === "string") throw new Error("this route gives CSV only when asked to");
for (const trade of data.trades) {
  const delta = Object.values(trade.delta ?? {}).reduce((sum, one) => sum + one, 0);
  // Testing `type` narrows a union to one of its members.
  const model = trade.model?.type === "hull_white" ? `Hull-White, reversion ${trade.model.mean_reversion}` : "the curves";
  console.log(`${trade.id}: value ${trade.pv?.toFixed(2)}, delta ${delta.toFixed(2)}, on ${model}`);
}

// A rate in percent is refused, with a pointer to the field.
const refused = await client.POST("/v1/price", { body: { market, trades: [{ type: "swap", ...terms, fixed_rate: 2.5 }] } });
console.log(`${refused.error?.code} at ${refused.error?.pointer}`);
