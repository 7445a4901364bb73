// What a log says, read with none of the wallet's code. A log here is an array of parsed entries.
import { LRUCache } from 'lru-cache';
import { judge, parseLog } from '../other-implementations/didwebvh-ts';
import { approval, asLog, bob } from '../forge';

/** He approves whatever he is sent, so witnesses slow the owner down and never stop the thief. */
export const WITNESS = bob;

export const entriesIn = (text) => (text ? parseLog(text) : []);
export const idsOf = (log) => log.map(({ versionId }) => versionId);
export const headOf = (log) => log.at(-1)?.versionId;
export const numberOf = ({ versionId }) => parseInt(versionId);
export const has = (log, { versionId }) => idsOf(log).includes(versionId);
export const missingFrom = (log, entries) => entries.filter((entry) => !has(log, entry));
export const startsWith = (log, start) => missingFrom(log, start).length === 0;
export const isDeactivated = (log) => log.some(({ parameters }) => parameters.deactivated);
export const fragmentOf = (id) => id.slice(id.indexOf('#'));

/** A proof of the last entry covers all those before it. */
export const witnessFileFor = (log) => JSON.stringify([approval(log.at(-1), [WITNESS])]);

/** Resolvers allow five minutes. */
export const isDatedAfter = (entry, time) => Date.parse(entry.versionTime) > time + 5 * 60_000;

export const hasTwin = ({ state }) =>
  (state.alsoKnownAs ?? []).some((alias) => alias.startsWith('did:web:'));

export const signingKeysOf = (entry) =>
  entry.parameters.deactivated
    ? []
    : (entry.state.assertionMethod ?? []).map((key) => fragmentOf(key.id ?? key));

/** The services by their ids, and the keys by their public keys. */
export const contentsOf = ({ state }) => [
  ...(state.service ?? []).map(({ id }) => fragmentOf(id)),
  ...(state.verificationMethod ?? []).map(({ publicKeyMultibase }) => publicKeyMultibase),
];

/** The entries after the one that first listed a signing key. */
export function entriesAfterKey(log, key) {
  const first = log.findIndex((entry) => signingKeysOf(entry).includes(key));
  return first === -1 ? [] : log.slice(first + 1);
}

const verdicts = new LRUCache({ max: 1000 });

/** Why didwebvh-ts refuses the log, or the empty text. Without a file, all counts as witnessed. */
export function refusalOf(log, witnessFile?) {
  const key = `${asLog(log)}${witnessFile}`;
  if (!verdicts.has(key)) {
    const verdict = judge(asLog(log), witnessFile ?? witnessFileFor(log)).then(
      () => '',
      (error) => error.message,
    );
    verdicts.set(key, verdict);
  }
  return verdicts.get(key);
}
