import { base64 } from '@scure/base';
import { utf8 } from '../../../../crypto/encoding';
import { LogbookError } from '../../../../data/error';
import { originOf, urlOf, type WebLocation } from '../../../../did/address/web-location';
import { isSuccess, type Exchange, type Outgoing, type Reply } from '../../../../network/exchange';
import type { FileRole, PlannedFile } from '../planned-file';
import { isWebPage } from '../served-file';
import type { UploadTarget } from './upload-targets';
import type { Uploader } from './uploader';

/** What servers answer when the file's folder does not exist. nginx says 500. */
const NO_FOLDER = [404, 409, 500];
const CONTENT_TYPES: Record<FileRole, string> = {
  witness: 'application/json',
  log: 'text/jsonl',
  twin: 'application/did+json',
  linkage: 'application/json',
  whois: 'application/vp',
  status: 'application/json',
};

/** What servers answer where files can be written and not read. */
const NOT_READABLE = [403, 405, 501];

export function webDavUploader(
  target: UploadTarget,
  location: WebLocation,
  exchange: () => Exchange,
): Uploader {
  const root = `${originOf(location)}/`;
  const authorization = authorizationFor(target);
  const uploadUrlOf = (url: string): string => target.url + url.slice(root.length);
  /** By a file's public URL: the headers that let a write through only if it is as it was read. */
  const conditions = new Map<string, Record<string, string>>();

  async function read(url: string): Promise<Reply | undefined> {
    const reply = await exchange().send(uploadUrlOf(url), { headers: authorization });
    if (reply.status === 401) throw refusal(uploadUrlOf(url), 'read', reply.status);
    if (NOT_READABLE.includes(reply.status)) return undefined;
    conditions.set(url, conditionOn(reply));
    return reply;
  }

  async function write(url: string, { headers, ...request }: Outgoing): Promise<number> {
    const { status } = await exchange().send(uploadUrlOf(url), {
      ...request,
      headers: { ...authorization, ...conditions.get(url), ...headers },
    });
    if (status !== 412) return status;
    throw new LogbookError(
      'branch_moved',
      `${uploadUrlOf(url)} is no longer as Logbook read it, so it was not overwritten. Someone else is uploading, or a cache stands before the upload address. Try again later, or upload to an address with no cache.`,
    );
  }

  async function put({ path, url, role }: Omit<PlannedFile, 'write'>, body: string): Promise<void> {
    const request = {
      method: 'PUT',
      headers: {
        'content-type': url.endsWith('.jwt') ? 'application/vc+jwt' : CONTENT_TYPES[role],
      },
      body,
    };
    let status = await write(url, request);
    if (NO_FOLDER.includes(status)) {
      for (let depth = 1; depth < path.length; depth++)
        await write(urlOf(location, [...path.slice(0, depth), '']), { method: 'MKCOL' });
      status = await write(url, request);
    }
    if (!isSuccess(status)) throw refusal(uploadUrlOf(url), 'stored', status);
  }

  return {
    source: {
      name: `the upload address ${target.url}`,
      isApart: target.url !== root,
      covers: (url) => url.startsWith(root),
      read,
    },
    // One file after another, stopping at the first failure, so that the order of upload holds.
    async upload({ files, removals, log, sending }) {
      for (const file of files) {
        const send = (): Promise<void> => put(file, file.write(log));
        await (file.role === 'log' ? sending(log.length, send) : send());
      }
      for (const place of removals) {
        const status = await write(place.url, { method: 'DELETE' });
        // A server that lets nothing be deleted gets an empty file instead.
        if (!isSuccess(status) && status !== 404) await put(place, '');
      }
    },
  };
}

function conditionOn({ status, headers, body, isCrossOrigin }: Reply): Record<string, string> {
  // Under CORS a header that the server has not allowed stops the upload. One that shows its ETag allows them.
  if (status === 404) return isCrossOrigin ? {} : { 'if-none-match': '*' };
  const etag = headers.get('etag');
  // A web page is the site's answer to every unknown address, and says nothing of this file.
  if (status !== 200 || etag === null || isWebPage(body)) return {};
  // Servers weaken a tag or add to it when they compress, and compare with the plain one.
  return { 'if-match': etag.replace(/^W\//, '').replace(/-(gzip|br|zstd)"$/, '"') };
}

function refusal(url: string, action: 'read' | 'stored', status: number): LogbookError {
  return new LogbookError(
    'http_error',
    `${url} was not ${action} (HTTP ${status}). ${adviceFor(status)}`,
  );
}

function authorizationFor({ username, password }: UploadTarget): Record<string, string> {
  if (username !== '')
    return { authorization: `Basic ${base64.encode(utf8(`${username}:${password}`))}` };
  return password === '' ? {} : { authorization: `Bearer ${password}` };
}

function adviceFor(status: number): string {
  if (status === 401 || status === 403) return 'Check the user name and password.';
  if (status === 405 || status === 501) return 'The server does not take uploads at this address.';
  return status === 413
    ? "Raise the server's limit on the size of uploads."
    : "Look at the server's own log.";
}
