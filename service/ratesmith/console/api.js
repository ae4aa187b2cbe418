// The public API, and the key that it may ask for.

export class Problem extends Error {
  constructor({ detail, pointer }) {
    super(detail);
    this.pointer = pointer ?? "";
  }
}

let asking;

function askForKey() {
  const dialog = document.getElementById("key");
  asking ??= new Promise((resolve) => {
    dialog.returnValue = "";
    dialog.showModal();
    dialog.onclose = () => {
      const given = dialog.returnValue === "given";
      if (given) sessionStorage.setItem("key", dialog.querySelector("input").value);
      dialog.querySelector("form").reset();
      asking = undefined;
      resolve(given);
    };
  });
  return asking;
}

export async function send(method, path, body, accept = "application/json") {
  const key = sessionStorage.getItem("key");
  const isJson = body !== undefined && !(body instanceof FormData);
  const headers = { Accept: accept };
  if (key) headers.Authorization = `Bearer ${key}`;
  if (isJson) headers["Content-Type"] = "application/json";
  const response = await fetch(path, { method, headers, body: isJson ? JSON.stringify(body) : body });
  if (response.status === 401 && (await askForKey())) return send(method, path, body, accept);
  if (!response.ok) throw new Problem(await response.json().catch(() => ({ detail: response.statusText })));
  return response;
}

export const call = async (method, path, body) => (await send(method, path, body)).json();
export const get = (path) => call("GET", path);
export const post = (path, body) => call("POST", `v1/${path}`, body);

export function importFiles(kind, files) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  return post(`imports/${kind}`, form);
}

export async function runJob(type, request, onProgress) {
  let job = await post("jobs", { type, request });
  while (!job.finished_at) {
    onProgress(job.progress);
    await new Promise((resolve) => setTimeout(resolve, 250));
    job = await get(`v1/jobs/${job.id}`);
  }
  if (job.status !== "succeeded") throw new Problem(job.error ?? { detail: "the job was cancelled" });
  onProgress(1);
  return job.result;
}

// The market that every view works on, as it was last read.
export const desk = { market: undefined, snapshot: undefined };
export const marketPath = ({ name, date }) => `v1/markets/${encodeURIComponent(name)}/${encodeURIComponent(date)}`;

export async function openMarket(reference) {
  const { snapshot, ...market } = await get(marketPath(reference));
  Object.assign(desk, { market, snapshot });
}
