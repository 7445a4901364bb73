import { createHash } from 'node:crypto';

/** Answers for `memoryHost`, as a web server that knows `features`. `sent` counts the bytes. */
export function staticFile(features: ('etag' | 'range' | 'rust-range')[]) {
  const file = { content: '', sent: [], answer };
  function answer({ headers = {} }) {
    const bytes = Buffer.from(file.content);
    const etag = `"${createHash('sha256').update(bytes).digest('hex')}"`;
    const reply = (body, status) => {
      file.sent.push(body?.length ?? 0);
      return new Response(body, { status, headers: features.includes('etag') ? { etag } : {} });
    };
    if (features.includes('etag') && headers['if-none-match'] === etag) return reply(null, 304);
    const from = /^bytes=(\d+)-$/.exec(headers.range ?? '')?.[1];
    if (from === undefined) return reply(bytes, 200);
    if (features.includes('rust-range')) return reply(bytes.subarray(+from), 200);
    if (!features.includes('range')) return reply(bytes, 200);
    return +from >= bytes.length ? reply(null, 416) : reply(bytes.subarray(+from), 206);
  }
  return file;
}

export function mapStore(values = new Map()) {
  return {
    values,
    get: async (key) => values.get(key),
    set: async (key, value) => values.set(key, value),
    delete: async (key) => values.delete(key),
  };
}
