import { KEY_TYPES } from '../../crypto/key-types';
import { isJsonObject } from '../../data/json';
import type { DidMethod } from '../../did/method';
import { entryCheck, SPECIFICATIONS } from './check-entry';
import { keyHashOf, readEntry } from './entry';
import { formatWebvhDid, parseWebvhDid } from './identifier';
import { twinDidOf, twinOf, withImplicitServices } from './implicit-services';
import { DEFAULT_CONTROL } from './parameters';
import { witnessing } from './witnessing';
import { writeFirstEntry, writeNextEntry } from './write-entry';

export const webvh: DidMethod = {
  name: 'webvh',
  formats: SPECIFICATIONS.map(({ format }) => format),
  capabilities: {
    keyTypes: KEY_TYPES,
    services: true,
    aliases: true,
    witnesses: true,
    watchers: true,
    moves: true,
    ttl: true,
    twin: true,
    whois: true,
  },
  updateKeyType: 'Ed25519',
  defaultControl: DEFAULT_CONTROL,
  logFileName: 'did.jsonl',

  recognises: (entry) => isJsonObject(entry) && ('parameters' in entry || 'state' in entry),
  isSameEntry: (left, right) =>
    readEntry(left.value).body.versionId === readEntry(right.value).body.versionId,
  entryCheck,
  witnessing,

  didAt: formatWebvhDid,
  locate: (did) => parseWebvhDid(did).location,
  withImplicitServices,
  twinDidOf,
  twinOf,

  commitmentTo: keyHashOf,
  create: writeFirstEntry,
  update: writeNextEntry,
};
