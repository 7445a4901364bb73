// A web site in memory: WebDAV at its origin, and a cache in front of its public address.
import { documentKeys, keyNamed, multihash } from '../forge';

export const LOG = 'did.jsonl';
export const WITNESS_FILE = 'did-witness.json';
export const TWIN = 'did.json';
export const LINKAGE = 'did-configuration.json';

/** The writer of files that were there before any wallet came. */
export const WEBMASTER = 'webmaster';

export const uploadUrlOf = (address) => `https://dav.${address}/`;

const etagOf = (file) => file && `"${multihash(file.text)}"`;

export class Site {
  /** By name, each with its text and its writer. All of them lie in /.well-known. */
  files = new Map();
  /** What the public address goes on serving while the cache lags. */
  cached = null;
  /** Every state in which the site had another log, the oldest first. */
  past = [];
  isDown = false;
  refusesUploads = false;
  /** The name of a file that cannot be read, while the others can. */
  unreadable = null;

  constructor(address) {
    this.address = address;
  }

  get log() {
    return this.files.get(LOG)?.text;
  }

  get publicFiles() {
    return this.cached ?? this.files;
  }

  upload(files, writer) {
    for (const [name, text] of Object.entries(files)) this.files.set(name, { text, writer });
  }

  get ownDidWeb() {
    return {
      id: `did:web:${this.address}`,
      ...documentKeys({ site: [keyNamed(this.address), 'authentication'] }),
    };
  }

  /** Puts up a did:web of the site's own, and its proof that the domain is its own. */
  addOwnFiles() {
    const did = `did:web:${this.address}`;
    const token = [{ alg: 'EdDSA', kid: `${did}#site` }, { iss: did, sub: did }, 'signature']
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    const own = { [TWIN]: this.ownDidWeb, [LINKAGE]: { linked_dids: [token] } };
    for (const [name, content] of Object.entries(own))
      if (!this.files.has(name)) this.upload({ [name]: JSON.stringify(content) }, WEBMASTER);
  }

  rememberState() {
    if (this.log && !this.past.some((files) => files.get(LOG).text === this.log))
      this.past.push(new Map(this.files));
  }

  rollBack(states) {
    this.files = new Map(this.past.at(-1 - states) ?? this.past[0]);
  }

  putRight() {
    Object.assign(this, { cached: null, isDown: false, refusesUploads: false, unreadable: null });
  }

  serves(url) {
    return [`https://${this.address}/`, uploadUrlOf(this.address)].includes(new URL('/', url).href);
  }

  /** Gives the whole exchange, for the oracle's account. A `status` of 0 is no answer at all. */
  answer(url, { method = 'GET', headers, body }, writer) {
    const isOrigin = url.startsWith(uploadUrlOf(this.address));
    const name = new URL(url).pathname.replace('/.well-known/', '');
    const file = (isOrigin ? this.files : this.publicFiles).get(name);
    const exchange = { site: this, isOrigin, method, name, file, body, etag: etagOf(file) };
    if (this.isDown) return { ...exchange, status: 0 };
    if (method === 'GET' || method === 'HEAD')
      return { ...exchange, status: name === this.unreadable ? 0 : file ? 200 : 404 };

    const status = isOrigin ? this.refusalOf(method, new Headers(headers), file) : 405;
    if (status) return { ...exchange, status };
    if (method === 'DELETE') this.files.delete(name);
    else this.upload({ [name]: body }, writer);
    const etag = etagOf(this.files.get(name));
    return { ...exchange, status: file ? 204 : 201, etag, hasWritten: true };
  }

  refusalOf(method, headers, file) {
    if (this.refusesUploads) return 401;
    if (method !== 'PUT' && method !== 'DELETE') return 405;
    const expected = headers.get('if-match');
    if (expected !== null && !(file && ['*', etagOf(file)].includes(expected))) return 412;
    if (headers.get('if-none-match') === '*' && file) return 412;
    return method === 'DELETE' && !file ? 404 : undefined;
  }
}

export function responseTo({ method, status, file, etag }, time) {
  if (status === 0) throw new TypeError('Failed to fetch');
  const headers = { 'access-control-allow-origin': '*', date: new Date(time).toUTCString() };
  const body = method === 'GET' && file ? file.text : null;
  return new Response(body, { status, headers: { ...headers, ...(etag && { etag }) } });
}
