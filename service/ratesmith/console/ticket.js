// The trade that the views share, and the models to price it with.

import { desk, get } from "./api.js";
import { byId, element, fill, named } from "./page.js";

export const form = byId("ticket");
const fields = form.elements;
const TICKETED = ["swaption", "swap", "cap", "floor"];
const FIELD_OF = { fixed_rate: "rate", strike: "rate", exercise: "style" };
const NEED_NUMBERS = ["market", "bachelier", "black", "sabr"];
const examples = {};
let pricers;

function showProduct() {
  const product = fields.product.value;
  const isTicketed = TICKETED.includes(product);
  [byId("terms").hidden, byId("example").hidden] = [!isTicketed, isTicketed];
  fields.style.parentElement.hidden = product !== "swaption";
  fields.side.parentElement.hidden = product === "cap" || product === "floor";
  fields.side.parentElement.classList.toggle("wide", product === "swap");
  fields.trade.value = JSON.stringify({ type: product, ...examples[product] }, null, 2);
  const kind = product === "swaption" && (fields.style.value === "european" ? "european" : "callable");
  const able = pricers.filter((row) => row.product === product && (!kind || row.kind === kind) && !NEED_NUMBERS.includes(row.model));
  const boxes = ["default", ...new Set(able.map((row) => row.model))].map((value, place) => {
    const box = element("input", { type: "checkbox", name: "model", value, checked: !place });
    return element("label", { className: "tick" }, box, named(value));
  });
  byId("models").replaceChildren(byId("models").firstElementChild, ...boxes);
}

export async function setUp() {
  const [conventions, { components }] = await Promise.all([get("v1/conventions"), get("openapi.json")]);
  for (const [product, reference] of Object.entries(components.schemas.Trade.discriminator.mapping)) {
    examples[product] = components.schemas[reference.split("/").at(-1)].examples[0];
  }
  pricers = conventions.pricing;
  const products = [...new Set([...TICKETED, ...Object.keys(examples)])];
  fill(fields.product, products, products.map(named));
  for (const field of [fields.product, fields.style]) field.addEventListener("change", showProduct);
  showProduct();
}

// Indices with vols come first, since the ticket opens on an option.
export function indices() {
  const { swaption_vols = [], curves } = desk.snapshot;
  return [...new Set([...swaption_vols, ...curves].map((section) => section.index))];
}

export const showIndices = () => fill(fields.index, indices());

export function trade() {
  const type = fields.product.value;
  if (!TICKETED.includes(type)) return JSON.parse(fields.trade.value);
  const terms = { index: fields.index.value, notional: fields.notional.valueAsNumber, start: fields.start.value, end: fields.end.value };
  const rate = Number((fields.rate.valueAsNumber / 100).toPrecision(12));
  if (type === "cap" || type === "floor") return { type, ...terms, strike: rate };
  const swap = { ...terms, side: fields.side.value, fixed_rate: rate };
  return type === "swap" ? { type, ...swap } : { type, exercise: { style: fields.style.value }, underlying: swap };
}

export function models() {
  const chosen = new FormData(form).getAll("model");
  return chosen.length ? chosen : ["default"];
}

export function blamed(pointer, error) {
  if (!TICKETED.includes(fields.product.value)) return pointer || error instanceof SyntaxError ? fields.trade : undefined;
  const name = pointer.split("/").at(-1);
  return byId("terms").querySelector(`[name="${CSS.escape(FIELD_OF[name] ?? name)}"]`) ?? undefined;
}
