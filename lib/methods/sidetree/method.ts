import { jwkOfKey } from '../../crypto/jwk';
import { canonicalJson, sameJson } from '../../data/canonical-json';
import type { Problem } from '../../data/error';
import { isJsonObject, without, type JsonValue } from '../../data/json';
import { BASIC_CAPABILITIES } from '../../did/method/capabilities';
import type { DidMethod, Ledger } from '../../did/method/method';
import type { DidState } from '../../did/log/version';
import { withoutEndSlashes } from '../../did/address/web-location';
import { answerOf, isAnchored, readNodeAnswer, stateInAnswer } from './answer';
import { operationCheck, stateOfVersion } from './check-operation';
import { itemsOf } from './content';
import { commitmentToJwk } from './hashing';
import { isSidetreeDid, parseSidetreeDid, SIDETREE_NAMES } from './identifier';
import { sidetreeWriter } from './write-operation';

const QUEUE_FULL = 'queueing_multiple_operations_per_did_not_allowed';

const UNANCHORED: Problem = {
  code: 'unanchored',
  message:
    'These operations follow from each other. Only a node can say whether they were anchored.',
};

const networkOf = (did: string): string => parseSidetreeDid(did).network;
const shortFormOf = (did: string): string => parseSidetreeDid(did).shortForm;

const ledger: Ledger = {
  networkOf,
  shortFormOf,
  firstEntryOf(did) {
    const { network, operation } = parseSidetreeDid(did);
    return operation && JSON.stringify({ network, ...operation });
  },
  // Nodes refuse a DID whose colons are percent-encoded.
  stateUrl: (node, did) => `${withoutEndSlashes(node)}/identifiers/${did}`,
  submitUrl: (node) => `${withoutEndSlashes(node)}/operations`,
  readAnswer: readNodeAnswer,
  isAnchored,
  isQueued: (body) => body.includes(QUEUE_FULL),
  trustedEntry: (did, answer) =>
    JSON.stringify({ type: 'trusted', did, state: stateInAnswer(answer) }),
  isSameState: (left, right) => sameJson(comparable(left), comparable(right)),
  payloadOf: ({ value }) =>
    isJsonObject(value) && value.type !== 'trusted'
      ? JSON.stringify(without(value, 'network'))
      : undefined,
};

export const sidetree: DidMethod = {
  format: 'sidetree',
  names: SIDETREE_NAMES,
  about:
    'ION and its kin. It needs no web host and works at once, but each change goes through a node that you must trust.',
  isEarlier: false,
  capabilities: {
    ...BASIC_CAPABILITIES,
    hosted: false,
    keyTypes: ['Ed25519', 'P-256', 'secp256k1', 'X25519'],
    preRotation: 'always',
    severalUpdateKeys: false,
    recovery: true,
    aliases: false,
  },
  updateKeyType: 'secp256k1',
  logFileName: 'operations.jsonl',
  medium: 'ledger',
  relay: 'sidetreeNode',
  logWarnings: [UNANCHORED],

  whereaboutsOf: (did) => ({ address: `did:${networkOf(did)}`, isLocal: false }),
  networkOf,
  shortFormOf,
  recognisesDid: isSidetreeDid,
  recognises: (entry) =>
    isJsonObject(entry) &&
    ('suffixData' in entry || 'didSuffix' in entry || entry.type === 'trusted'),
  entryCheck: (_now, earlier) => operationCheck(earlier),
  looksBack: true,
  isSameEntry: (left, right) => sameJson(left.value, right.value),
  answerFor: (version) => answerOf(version.document.id, stateOfVersion(version), false),
  commitmentTo: (publicKey) => commitmentToJwk(jwkOfKey(publicKey)),

  writer: sidetreeWriter,
  ledger,
};

/** Nodes differ in where they put an item that has been overwritten. */
function comparable(state: DidState): JsonValue {
  const { content, updateCommitment, recoveryCommitment } = stateOfVersion(state);
  const items = [...itemsOf(content, 'publicKeys'), ...itemsOf(content, 'services')];
  return [updateCommitment, recoveryCommitment, items.map(canonicalJson).sort()];
}
