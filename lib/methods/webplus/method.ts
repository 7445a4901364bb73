import { isJsonObject, type JsonObject } from '../../data/json';
import { fragmentOf } from '../../did/address/did-url';
import { withoutEndSlashes } from '../../did/address/web-location';
import type { Version } from '../../did/log/version';
import { BASIC_CAPABILITIES } from '../../did/method/capabilities';
import { hostedBy, type DidMethod } from '../../did/method/method';
import { checkDocument, readWebplusDocument } from './check-document';
import { qualifiedKeyId, WEBPLUS_PREFIX, webplusHosting } from './identifier';
import { commitmentTo } from './update-rules';
import { commitsTo, cosigning, webplusWriter } from './write-document';

export const webplus: DidMethod = {
  format: 'did:webplus',
  names: ['webplus'],
  about:
    'A chain of key-only documents on a web host or a registry. A change can need several signatures.',
  isEarlier: false,
  capabilities: {
    ...BASIC_CAPABILITIES,
    keyTypes: ['Ed25519', 'P-256', 'secp256k1'],
    preRotation: 'optional',
    people: true,
    thresholds: true,
    services: false,
    aliases: false,
    registry: true,
  },
  updateKeyType: 'Ed25519',
  logFileName: 'did-documents.jsonl',

  recognisesDid: (did) => did.startsWith(WEBPLUS_PREFIX),
  recognises: (entry) => isJsonObject(entry) && 'selfHash' in entry,
  entryCheck: () => checkDocument,
  isSameEntry: (left, right) => left.text === right.text,

  answerFor(version, { versions, entries }) {
    const next = versions[version.number];
    return {
      document: readWebplusDocument(entries[version.number - 1]?.value ?? null),
      metadata: {
        ...timesOf('created', versions[0]),
        ...timesOf('updated', version.number > 1 ? version : undefined),
        versionId: String(version.number - 1),
        ...timesOf('nextUpdate', next),
        ...(next && { nextVersionId: String(version.number) }),
        deactivated: versions.at(-1)?.deactivated ?? false,
      },
    };
  },

  commitmentTo,
  commitsTo,
  jwtHeaderFor: ({ document, versionId, number }, keyId, type) => ({
    kid: qualifiedKeyId(document.id, versionId, number - 1, fragmentOf(keyId)),
    ...(type === 'Ed25519' && { alg: 'Ed25519' }),
  }),

  writer: webplusWriter,
  ...hostedBy(webplusHosting),
  relay: 'gateway',
  resolving: {
    asksEveryTime: true,
    isForkFinal: true,
    answersFromArchive: true,
    thinUrl: (gateway, didUrl) =>
      `${withoutEndSlashes(gateway)}/webplus/v1/resolve/${encodeURIComponent(didUrl)}`,
  },
  approving: cosigning,
};

function timesOf(name: string, version: Version | undefined): JsonObject {
  return version
    ? { [name]: version.time.replace(/\.\d+/, ''), [`${name}Milliseconds`]: version.time }
    : {};
}
