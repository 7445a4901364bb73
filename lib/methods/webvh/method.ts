import { isJsonObject, type JsonValue } from '../../data/json';
import { BASIC_CAPABILITIES } from '../../did/method/capabilities';
import { hostedBy } from '../../did/method/method';
import type { DidMethod } from '../../did/method/method';
import type { Format } from '../../did/log/version';
import { DEFAULT_WHOIS_FILE } from '../../did/method/method';
import { swiss10 } from '../swiss/profiles';
import { logAnswer } from './answer';
import { entryCheck } from './check-entry';
import { keyHashOf } from './entry';
import { SCID_FIRST_DID, scidFirstHosting } from './identifier';
import { twinWith, withImplicitServices } from './implicit-services';
import { otherResolvers } from './other-resolvers';
import { witnessing } from './witnessing';
import { writer05, writer10 } from './write-entry';

const statesMethod =
  (format: Format) =>
  (entry: JsonValue): boolean =>
    isJsonObject(entry) && isJsonObject(entry.parameters) && entry.parameters.method === format;

const common: DidMethod = {
  format: 'did:webvh:1.0',
  names: ['webvh'],
  about:
    'One file on any web host, with pre-rotation, witnesses and moves. Choose this unless you need another.',
  isEarlier: false,
  capabilities: {
    ...BASIC_CAPABILITIES,
    preRotation: 'optional',
    retirement: true,
    witnesses: true,
    watchers: true,
    moves: true,
    ttl: true,
    twin: true,
    whois: true,
  },
  updateKeyType: 'Ed25519',
  logFileName: 'did.jsonl',
  whoisFile: DEFAULT_WHOIS_FILE,

  recognisesDid: (did) => did.startsWith('did:webvh:'),
  recognises: (entry) => isJsonObject(entry) && ('parameters' in entry || 'state' in entry),
  entryCheck,
  isSameEntry: (left, right) => witnessing.subjectOf(left) === witnessing.subjectOf(right),
  answerFor: logAnswer(withImplicitServices),
  commitmentTo: keyHashOf,

  writer: writer10,
  ...hostedBy({
    ...scidFirstHosting('webvh'),
    twin: twinWith((did) => `${did.split(':', 3).join(':')}:`, withImplicitServices),
  }),
  approving: witnessing,
};

export const webvh: DidMethod = {
  ...common,
  capabilities: { ...common.capabilities, people: true },
  resolving: { watchedScidOf: (did) => did.split(':')[2] },
  profiles: [swiss10],
  otherResolvers,
};

export const webvh05: DidMethod = {
  ...common,
  format: 'did:webvh:0.5',
  about:
    'The version before 1.0. didwebvh-ts still reads it; the Python and Swiss resolvers do not.',
  isEarlier: true,
  capabilities: { ...common.capabilities, watchers: false, witnessWeights: true },
  recognises: statesMethod('did:webvh:0.5'),
  writer: writer05,
};

export const tdw04: DidMethod = {
  ...common,
  format: 'did:tdw:0.4',
  names: ['tdw'],
  about: 'Read only.',
  isEarlier: true,
  capabilities: { ...BASIC_CAPABILITIES, writable: false },
  recognisesDid: (did) => did.startsWith('did:tdw:') && SCID_FIRST_DID.test(did),
  recognises: statesMethod('did:tdw:0.4'),
  writer: undefined,
  ...hostedBy(scidFirstHosting('tdw', { allowsLocalhost: true })),
  approving: undefined,
};
