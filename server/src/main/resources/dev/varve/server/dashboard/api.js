// Requests to the server.

export class Problem extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export async function request(path, { query = {}, ...options } = {}) {
  const pairs = Object.entries(query).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
  const search = new URLSearchParams(pairs.filter(([, value]) => value !== undefined));
  const token = sessionStorage.getItem("token");
  const response = await fetch(`api/v1/${path}?${search}`, {
    ...options,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({ detail: response.statusText }));
    throw new Problem(response.status, problem.detail);
  }
  return response;
}

export const json = async (path, options) => (await request(path, options)).json();

export const graphPath = (graph, rest) => `graphs/${encodeURIComponent(graph)}/${rest}`;

/** Downloads a response as CSV. The server escapes text that a spreadsheet would run as a formula. */
export async function download(name, path, options) {
  const response = await request(path, { ...options, query: { ...options.query, format: "csv" } });
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(await response.blob()),
    download: `${name}.csv`,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function explain(error) {
  const text = error instanceof Problem ? error.message : "The server did not respond.";
  return text.charAt(0).toUpperCase() + text.slice(1);
}
