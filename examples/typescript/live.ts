// Streams the demo portfolio's delta, and stops after the given number of updates. Takes the server's URL.
// A browser's own EventSource cannot send a key, so this reads the stream with fetch.

import { EventSourceParserStream } from "eventsource-parser/stream";
import createClient from "openapi-fetch";
import type { paths, PriceReply, Problem } from "../../openapi/typescript/ratesmith.js";

const key = process.env.RATESMITH_CLIENT_KEY;
const client = createClient<paths>({
  baseUrl: process.argv[2] ?? "http://127.0.0.1:8000",
  headers: key ? { Authorization: `Bearer ${key}` } : {},
});
let left = Number(process.argv[3] ?? Infinity);

const { data: stream, error } = await client.GET("/v1/portfolios/{name}/live", {
  params: { path: { name: "demo" }, query: { market: "demo", measures: ["delta"], detail: "summary" } },
  parseAs: "stream",
});
if (error || !stream) throw new Error(`${error?.code}: ${error?.detail}`);

for await (const event of stream.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream())) {
  if (event.event === "error") {
    console.error((JSON.parse(event.data) as Problem).detail); // the stream goes on
    continue;
  }
  const update: PriceReply = JSON.parse(event.data);
  for (const [currency, total] of Object.entries(update.totals)) {
    const delta = Object.values(total.delta ?? {}).reduce((sum, one) => sum + one, 0);
    console.log(`${update.market.version}: value ${total.pv.toFixed(2)}, delta ${delta.toFixed(2)} ${currency}`);
  }
  if (--left <= 0) break;
}
