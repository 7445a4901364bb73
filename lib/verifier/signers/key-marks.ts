// What a DID document says against a key that it still lists: revoked, expired, or not secret.
import { LogbookError, type Problem } from '../../data/error';
import { asList, isJsonObject, type JsonObject } from '../../data/json';
import { printable, quote } from '../../data/printable';
import { formatTimestamp } from '../../data/timestamp';
import { fragmentOf } from '../../did/address/did-url';
import { idOf, KEY_LISTS, type DidDocument } from '../../did/document/document';
import { keyOfMethod, showsPrivatePart } from '../../did/document/key-spellings';
import type { Version } from '../../did/log/version';
import type { History } from '../../resolver/history/history';
import type { ListedKey } from './listed-key';
import { secondsOfDate, spellingOfDate } from '../validity';

export interface MarkedKey {
  id: string | undefined;
  fingerprint: string | undefined;
  method: JsonObject;
  /** The version that has the mark, in a DID with a history. */
  version?: Version;
  /** A later version stands in its place. */
  isOutdated: boolean;
}

interface Ending {
  code: 'key_revoked' | 'key_expired';
  seconds: number;
  message: string;
  warnings: Problem[];
}

/** A history's list of versions outlasts the copies that a cache makes of the history. */
const indexes = new WeakMap<Version[] | DidDocument, MarkedKey[]>();

export function marksInDocument(document: DidDocument): MarkedKey[] {
  const marks = indexes.get(document) ?? marksIn(document);
  indexes.set(document, marks);
  return marks;
}

function marksIn(document: DidDocument, version?: Version, isOutdated = false): MarkedKey[] {
  return [...KEY_LISTS, 'publicKey']
    .flatMap((list) => asList(document[list]))
    .filter(isJsonObject)
    .filter(
      (method) => Boolean(method.revoked) || Boolean(method.expires) || showsPrivatePart(method),
    )
    .map((method) => {
      const fingerprint = keyOfMethod(method)?.fingerprint;
      return { id: idOf(document, method), fingerprint, method, version, isOutdated };
    });
}

/** A later version can date an end back, and a log shows a private part for good. */
export function marksInHistory({ versions }: History, inForce: Version): MarkedKey[] {
  const marks =
    indexes.get(versions) ??
    versions.flatMap((version) => marksIn(version.document, version, version !== versions.at(-1)));
  indexes.set(versions, marks);
  return marks.filter(
    ({ version = inForce, method }) => version.number >= inForce.number || showsPrivatePart(method),
  );
}

/** Refuses a key that did not count at `at`. `ended` says if it has stopped counting since. */
export function requireUnmarked(
  { id, key }: ListedKey,
  marks: MarkedKey[],
  at: Date | undefined,
  inForce?: Version,
): { ended?: string; warnings: Problem[] } {
  const name = `The key #${printable(fragmentOf(id))}`;
  const own = marks.filter(({ fingerprint }) => fingerprint === key.fingerprint);
  if (own.some(({ method }) => showsPrivatePart(method))) {
    const message = `${name} was published with its private part, so anyone can sign with it.`;
    throw new LogbookError('key_exposed', message);
  }
  const time = at?.getTime() ?? Date.now();
  const endings = own
    .filter(({ version }) => (version?.number ?? 0) >= (inForce?.number ?? 0))
    .flatMap((mark) => {
      const undated = mark.version && mark.version !== inForce ? mark.version.time : undefined;
      return [
        ...endingOf(mark.method, 'revoked', name, undated),
        // A key that has expired under one id may have been renewed under another.
        ...(mark.id === id ? endingOf(mark.method, 'expires', name, undated) : []).filter(
          // An expiry that had not come by then may have been put off since.
          ({ seconds }) => !mark.isOutdated || seconds * 1000 <= time,
        ),
      ];
    });
  const [first] = endings.sort((left, right) => left.seconds - right.seconds);
  if (!first) return { warnings: [] };
  const { code, seconds, message, warnings } = first;
  if (seconds * 1000 <= time) throw new LogbookError(code, message);
  return { warnings, ...(seconds * 1000 <= Date.now() && { ended: message }) };
}

/** A mark with no date that can be read counts from `undated`, or else at all times. */
function endingOf(
  method: JsonObject,
  member: 'revoked' | 'expires',
  name: string,
  undated: string | undefined,
): Ending[] {
  const value = method[member];
  if (!value) return [];
  const code = member === 'revoked' ? 'key_revoked' : 'key_expired';
  const seconds = secondsOfDate(value);
  if (seconds === undefined) {
    const message = `${name} is marked ${member}: ${quote(value)}, which is no date and time.`;
    return [{ code, seconds: secondsOfDate(undated) ?? -Infinity, message, warnings: [] }];
  }
  const message = `${name} ${member === 'revoked' ? 'was revoked' : 'expired'} on ${formatTimestamp(seconds * 1000)}.`;
  return [{ code, seconds, message, warnings: spellingOfDate(`The key's ${member}`, value) }];
}
