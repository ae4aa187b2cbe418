// The Learn view: trains a surrogate for the ticket's trade, and hedges with one.

import { desk, post, runJob } from "./api.js";
import { clear, histogram, lines } from "./charts.js";
import { byId, money, onSubmit, percent, tile } from "./page.js";
import * as ticket from "./ticket.js";

const form = byId("training");
const fields = form.elements;

function progress(label) {
  const [text, bar] = byId("progress").children;
  byId("progress").hidden = false;
  text.textContent = label;
  return (done) => (bar.value = done);
}

async function showFit({ id, test, accuracy, currency }) {
  const rates = test.inputs.map(([rate]) => rate);
  const [least, most] = [Math.min(...rates), Math.max(...rates)];
  const inputs = Array.from({ length: 101 }, (_, place) => [least + ((most - least) * place) / 100]);
  const learned = await post(`surrogates/${id}/predict`, { inputs });
  for (const [chart, figure] of [["learned-price", (own, at) => own.pv[at]], ["learned-delta", (own, at) => own.sensitivities[at][0] / 1e4]]) {
    lines(chart, [
      { label: "surrogate", points: inputs.map(([rate], at) => [100 * rate, figure(learned, at)]) },
      { label: "simulation", dots: true, points: rates.map((rate, at) => [100 * rate, figure(test, at)]) },
    ]);
  }
  byId("scores").replaceChildren(
    tile(`Price accuracy, ${currency}`, money(accuracy.pv), `root mean square on ${rates.length} unseen states`),
    tile("Delta accuracy, per bp", money(accuracy.sensitivities[0] / 1e4), "on the same states"),
  );
}

async function train() {
  const estimator = { type: fields.estimator.value, differentials: fields.differentials.checked };
  const shared = { market: desk.market, trades: [ticket.trade()], estimator };
  const [paths, observables] = [fields.paths.valueAsNumber, [{ type: "swap_rate", tenor: fields.tenor.value }]];
  clear("hedge");
  await showFit(await runJob("surrogate", { ...shared, training_paths: paths, observables }, progress("Training")));
  const hedging = { ...shared, training_paths: paths, rebalance_days: fields.rebalance_days.valueAsNumber };
  const hedge = await runJob("hedge", hedging, progress("Hedging"));
  const note = `${percent(hedge.standard_deviation / hedge.unhedged_standard_deviation, 1)}% of the unhedged risk`;
  byId("scores").append(tile("Hedge error", money(hedge.standard_deviation), note));
  histogram("hedge", hedge.pnl);
  progress("Done");
}

export const refresh = () => {};

onSubmit(form, train, (pointer) => fields.namedItem(pointer.split("/").at(-1).replace("training_", "")) ?? undefined);
