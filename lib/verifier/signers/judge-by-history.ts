// Only the caller's time picks the version that counts. What a signer states can only add checks.
import type { VerifyingKey } from '../../crypto/verifying-key';
import { codedError, LogbookError, type Problem } from '../../data/error';
import type { ErrorCode } from '../../data/error-codes';
import { printable } from '../../data/printable';
import { formatTimestamp } from '../../data/timestamp';
import { fragmentOf, parseDidUrl } from '../../did/address/did-url';
import { keysOf } from '../../did/document/document';
import { keyOfMethod } from '../../did/document/key-spellings';
import type { Relationship } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { requireDid, requireHead, type History } from '../../resolver/history/history';
import { selectVersion, versionAt } from '../../resolver/history/select-version';
import type { Signature, UncheckedSignature } from '../signature';
import { CLOCK_SKEW_SECONDS } from '../validity';
import { marksInHistory, requireUnmarked } from './key-marks';
import {
  keysListedIn,
  listedKey,
  plainKeyId,
  requireSignedIn,
  withDraftKeyList,
  type ListedKey,
} from './listed-key';

/** What a key that has left the document is refused with. The last is for an id that was reused. */
export const STALE_KEY_CODES: ErrorCode[] = [
  'key_not_listed',
  'wrong_purpose',
  'invalid_signature',
];

export async function judgeByHistory(
  history: History,
  unchecked: UncheckedSignature,
  at: Date | undefined,
): Promise<Signature> {
  const { did, query } = parseDidUrl(unchecked.keyId);
  const version = versionInForce(history, did, at);
  const named = selectVersion(history, query);
  const where = at ? `the document as of ${formatTimestamp(+at)}` : 'the published document';
  const listed = await requireSignedIn(version.document, unchecked, where).catch(
    async (error: unknown) => {
      throw await withKeyRemoval(codedError(error), history, unchecked, version);
    },
  );
  if (named) requireKeyInNamedVersion(named, unchecked, listed, at);

  const marked = requireUnmarked(listed, marksInHistory(history, version), at, version);

  const { id: keyId, key } = listed;
  const endedBy =
    version === history.versions.at(-1)
      ? undefined
      : listingPeriodsOf(history, keyId, unchecked.role).findLast(
          (each) => each.key?.fingerprint === key.fingerprint,
        )?.endedBy;
  const ended = marked.ended ?? (endedBy && describeEnd(endedBy, { ...unchecked, keyId }));
  const warnings: Problem[] = [...new Map(history.warnings.map((w) => [w.code, w])).values()];
  warnings.push(...listed.warnings, ...marked.warnings);
  if (ended) warnings.push({ code: 'key_not_current', message: ended });
  if (!named && history.method.jwtHeaderFor) {
    const message = `The key id names no version, though ${version.format} asks for one.`;
    warnings.push({ code: 'version_not_named', message });
  }
  return { did, keyId, versionId: labelOf(version), warnings, ...(ended && { ended }) };
}

function versionInForce(history: History, did: string, at: Date | undefined): Version {
  // A broken entry might be the very one that revoked the key, so no earlier time excuses it.
  const head = requireHead(history);
  requireDid(history, did);
  const version = at ? versionAt(history, at.toISOString()) : head;
  const first = history.versions.find(({ document }) => document.id === did) ?? head;
  if (!version || version.number < first.number) {
    const message = `${did} had no keys at that time. It dates from ${first.time}.`;
    throw new LogbookError('key_not_listed', message);
  }
  if (version.deactivated) {
    throw new LogbookError('deactivated', `${did} has been deactivated since ${version.time}.`);
  }
  // A log can name any address as a former one, so only the DID in force speaks for itself.
  if (version.document.id !== did) {
    const last = history.versions.findLastIndex(
      ({ document, number }) => document.id === did && number < version.number,
    );
    const { time } = history.versions[last + 1] ?? version;
    const message = `${did} has moved to ${version.document.id}. It left its address on ${time}.`;
    throw new LogbookError('did_mismatch', message);
  }
  return version;
}

function requireKeyInNamedVersion(
  named: Version,
  unchecked: UncheckedSignature,
  { id, key }: ListedKey,
  at: Date | undefined,
): void {
  const where = `version ${labelOf(named)}, which the signature names`;
  if (
    listedKey(keysListedIn(named.document), id, unchecked.role, where).key.fingerprint !==
    key.fingerprint
  ) {
    throw new LogbookError('invalid_signature', `Another key has this id in ${where}.`);
  }
  if (at && Date.parse(named.time) > +at + CLOCK_SKEW_SECONDS * 1000) {
    throw new LogbookError('not_yet_valid', `At that time there was not yet a ${where}.`);
  }
}

/** Says when the key left, and who signed only if the signature is really that key's. */
async function withKeyRemoval(
  error: LogbookError,
  history: History,
  unchecked: UncheckedSignature,
  version: Version,
): Promise<LogbookError> {
  if (!STALE_KEY_CODES.includes(error.code)) return error;
  const { key, endedBy } =
    listingPeriodsOf(history, plainKeyId(unchecked.keyId), unchecked.role).findLast(
      (period) => (period.endedBy?.number ?? Infinity) <= version.number,
    ) ?? {};
  if (!endedBy) return error;

  const end = describeEnd(endedBy, unchecked);
  if (key && (await unchecked.isSignedBy(key))) {
    const message = `It was signed by ${version.document.id}, with a key that no longer counts. ${end}`;
    return new LogbookError(error.code, message, { cause: error });
  }
  if (error.code === 'invalid_signature') return error;
  return new LogbookError(error.code, `${end} Nor is the signature that key's.`, { cause: error });
}

function describeEnd(version: Version, { keyId }: UncheckedSignature): string {
  const when = `on ${version.time} (version ${labelOf(version)})`;
  if (version.deactivated) return `The DID was deactivated ${when}.`;
  if (version.document.id !== parseDidUrl(keyId).did)
    return `The DID moved to ${printable(version.document.id)} ${when}.`;
  return `The key #${fragmentOf(plainKeyId(keyId))} was revoked ${when}.`;
}

function labelOf({ versionLabel, versionId }: Version): string {
  return versionLabel ?? versionId;
}

/** An unbroken run of versions in which one key had one id and one role. */
export interface ListingPeriod {
  key: VerifyingKey | undefined;
  /** The first version in which that no longer held. */
  endedBy?: Version;
}

/** Kept with each history, or every bad key id would cost a walk through a long log. */
const indexes = new WeakMap<Version[], Map<string, ListingPeriod[]>>();

/** Oldest first. */
export function listingPeriodsOf(
  history: History,
  keyId: string,
  role: Relationship,
): ListingPeriod[] {
  const index = indexes.get(history.versions) ?? indexOf(history);
  indexes.set(history.versions, index);
  return index.get(`${role} ${keyId}`) ?? [];
}

function indexOf({ versions }: History): Map<string, ListingPeriod[]> {
  const index = new Map<string, ListingPeriod[]>();
  const running = new Map<string, ListingPeriod>();
  for (const version of versions) {
    const listed = keysByRole(version);
    for (const [name, period] of running) {
      if (listed.has(name) && listed.get(name)?.fingerprint === period.key?.fingerprint) continue;
      period.endedBy = version;
      running.delete(name);
    }
    for (const [name, key] of listed) {
      if (running.has(name)) continue;
      const [period, periods] = [{ key }, index.get(name) ?? []];
      periods.push(period);
      index.set(name, periods);
      running.set(name, period);
    }
  }
  return index;
}

function keysByRole({ document, deactivated }: Version): Map<string, VerifyingKey | undefined> {
  const keys = deactivated ? [] : keysOf(withDraftKeyList(document));
  return new Map(
    keys
      .filter(({ id }) => id.startsWith(document.id))
      .flatMap(({ id, method, relationships }) => {
        const key = keyOfMethod(method);
        return relationships.map((role) => [`${role} ${id}`, key] as const);
      }),
  );
}
