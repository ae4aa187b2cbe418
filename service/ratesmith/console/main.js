// Starts the console, and switches between its markets and its views.

import { get, openMarket } from "./api.js";
import * as learn from "./learn.js";
import * as market from "./market.js";
import { byId, fill } from "./page.js";
import * as price from "./price.js";
import * as risk from "./risk.js";
import * as ticket from "./ticket.js";

const VIEWS = new Map(Object.entries({ market, price, risk, learn }));
const picker = byId("markets");

async function showView() {
  const name = VIEWS.has(location.hash.slice(1)) ? location.hash.slice(1) : "price";
  for (const other of VIEWS.keys()) byId(other).hidden = other !== name;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  scrollTo(0, 0);
  if (picker.value) await VIEWS.get(name).refresh();
}

async function showMarket() {
  const [name, date] = picker.value.split(" ");
  if (picker.value) {
    await openMarket({ name, date });
    ticket.showIndices();
  } else {
    location.hash = "market";
  }
  await showView();
}

async function listMarkets(wanted) {
  const labels = [];
  for (let page = { next_cursor: "" }; page.next_cursor !== undefined; ) {
    page = await get(`v1/markets?cursor=${encodeURIComponent(page.next_cursor)}`);
    labels.push(...page.markets.map(({ name, date }) => `${name} ${date}`));
  }
  fill(picker, labels);
  picker.value = labels.findLast((label) => label.startsWith(wanted)) ?? picker.value;
  await showMarket();
}

function guarded(work) {
  return (event) => work(event).then(() => "", (error) => error.message).then((text) => (byId("failure").textContent = text));
}

addEventListener("hashchange", guarded(showView));
picker.addEventListener("change", guarded(showMarket));
document.addEventListener("market-stored", guarded(({ detail }) => listMarkets(`${detail.name} ${detail.date}`)));
guarded(() => ticket.setUp().then(() => listMarkets("demo ")))();
