// Building the page. Text only ever goes in as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function fixed(value, digits) {
  const shown = { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: "negative" };
  return value === undefined ? "" : value.toLocaleString("en-US", shown);
}

export const money = (value) => fixed(value, 0);
export const percent = (value, digits = 3) => fixed(value && 100 * value, digits);
export const bp = (value, digits = 1) => fixed(value && 1e4 * value, digits);
export const sum = (byName = {}) => Object.values(byName).reduce((total, value) => total + value, 0);
export const years = (tenor) => parseFloat(tenor) / { D: 365, W: 52, M: 12, Y: 1 }[tenor.at(-1).toUpperCase()];
export const hint = (text) => element("p", { className: "hint" }, text);

const NAMES = {
  hull_white: "Hull-White", black_karasinski: "Black-Karasinski", trolle_schwartz: "Trolle-Schwartz", cir: "CIR", cev: "CEV",
  quasi_gaussian: "Quasi-Gaussian", libor_market: "Market model", stochastic_volatility: "Stochastic vol", local_volatility: "Local vol",
  monte_carlo: "Monte Carlo", market: "Market quotes", fra: "FRA", cms_cap: "CMS cap", cms_floor: "CMS floor",
};

export const named = (type) => NAMES[type] ?? type[0].toUpperCase() + type.slice(1).replaceAll("_", " ");

export function fill(select, values, labels = values) {
  const chosen = select.value;
  select.replaceChildren(...values.map((value, place) => element("option", { value }, labels[place])));
  if (values.includes(chosen)) select.value = chosen;
}

export function table(headings, rows) {
  if (!rows.length) return hint("None.");
  const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const body = element("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return element("table", {}, element("thead", {}, row("th", headings)), body);
}

// Cells are [row, column, value], and add up where they meet. Blue is positive and orange negative.
export function heatMap(cells, format, fromZero = true) {
  const [rows, columns] = [0, 1].map((side) => [...new Set(cells.map((cell) => cell[side]))]);
  for (const labels of [rows, columns]) labels.sort((a, b) => years(a) - years(b));
  const values = rows.map(() => columns.map(() => undefined));
  for (const [row, column, value] of cells) {
    const [own, place] = [values[rows.indexOf(row)], columns.indexOf(column)];
    own[place] = (own[place] ?? 0) + value;
  }
  const made = table(["expiry \\ tenor", ...columns], rows.map((row, place) => [row, ...values[place].map((v) => format(v))]));
  const sizes = values.flat().filter((value) => value !== undefined).map(Math.abs);
  const [least, most] = [fromZero ? 0 : Math.min(...sizes), Math.max(...sizes)];
  values.forEach((own, row) => own.forEach((value, column) => {
    const strength = value ? (0.55 * (Math.abs(value) - least)) / (most - least || 1) : 0;
    made.tBodies[0].rows[row].cells[column + 1].style.background = `rgb(${value < 0 ? "224 138 30" : "31 98 184"} / ${strength})`;
  }));
  return made;
}

export function tile(title, figure, note = "", tag = "div") {
  return element(tag, { className: "tile" }, title, element("b", {}, figure), note);
}

export function listWarnings(list, warnings) {
  const details = [...new Set(warnings.map((warning) => warning.detail))];
  list.replaceChildren(...details.map((detail) => element("li", {}, detail)));
}

function clearErrors(form) {
  for (const error of form.querySelectorAll("span.error")) error.remove();
  for (const field of form.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
}

// Runs a form's work. A failure shows beside the field that `blamed` finds for it, or else under the form's title.
export async function attempt(form, work, blamed = () => undefined) {
  clearErrors(form);
  form.setAttribute("aria-busy", "true");
  try {
    await work();
  } catch (error) {
    const [field, message] = [blamed(error.pointer ?? "", error), element("span", { className: "error", role: "alert" }, error.message)];
    field?.setAttribute("aria-invalid", "true");
    if (field) field.after(message);
    else form.querySelector("h2").after(message);
  } finally {
    form.removeAttribute("aria-busy");
  }
}

export function onSubmit(form, work, blamed) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!form.hasAttribute("aria-busy")) attempt(form, work, blamed);
  });
}
