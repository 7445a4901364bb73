/** A `fetch` over a map from URL to content or to a function that makes the response. */
export function memoryHost(initial = {}) {
  const files = new Map(Object.entries(initial));
  const requests = [];
  async function fetch(url, init = {}) {
    requests.push({ url: String(url), ...init });
    const file = files.get(String(url));
    if (typeof file === 'function') return file(init);
    if (init.method === 'PUT') {
      files.set(String(url), init.body);
      return new Response(null, { status: 201 });
    }
    if (init.method === 'DELETE')
      return new Response(null, { status: files.delete(String(url)) ? 204 : 404 });
    const headers = { 'access-control-allow-origin': '*' };
    return file === undefined
      ? new Response('', { status: 404, headers })
      : new Response(file, { headers });
  }
  return { files, requests, fetch };
}
