// Writes only what ION accepts, which is narrower than the specification.
import * as v from 'valibot';
import { jwkOfKey } from '../../crypto/jwk';
import { createJws } from '../../crypto/jwt';
import { sameJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { asList, isJsonObject, without, type JsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { checkShape } from '../../data/schema';
import { fragmentOf } from '../../did/address/did-url';
import { keysOf, type DidDocument } from '../../did/document/document';
import { bareJwkOf, requireOwnKeysOnly } from '../../did/document/jwk-methods';
import type { Writer } from '../../did/method/method';
import type { DidState } from '../../did/log/version';
import { contentOfDocument, itemsOf, type Content } from './content';
import { hashOfObject } from './hashing';
import { MAX_DELTA_BYTES, sizeOfDelta } from './operations';
import { itemIdSchema, serviceSchema } from './patches';

/** The schemes that ION's URI parser looks into, and what it asks of each. */
const CHECKED_URIS: [scheme: RegExp, form: RegExp][] = [
  [/^(https?|wss?):/i, /^\w+:\/\/[^/?#]/],
  [/^urn:/i, /^urn:[^:/?#]+:/i],
  [/^urn:uuid:/i, /^urn:uuid:[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i],
];

const servicesSchema = v.pipe(
  v.array(serviceSchema),
  v.checkItems(
    ({ serviceEndpoint: uri }) =>
      typeof uri !== 'string' ||
      CHECKED_URIS.every(([scheme, form]) => !scheme.test(uri) || form.test(uri)),
    'The endpoint is not a well-formed URI.',
  ),
  v.check(
    (services) => new Set(services.map(({ id }) => id)).size === services.length,
    'Two services have one id. Rename one.',
  ),
);

export const sidetreeWriter: Writer = {
  signsFirstEntry: false,

  create(state) {
    const delta = bounded(replacingDelta(state));
    const suffixData = {
      deltaHash: hashOfObject(delta),
      recoveryCommitment: state.control.recoveryCommitment,
    };
    const network = state.document.id.slice('did:'.length, state.document.id.lastIndexOf(':'));
    return JSON.stringify({ network, type: 'create', suffixData, delta });
  },

  update(head, state, { signer }) {
    const key = jwkOfKey(signer.publicKey);
    const { recoveryCommitment } = state.control;
    const write = (type: string, payload: JsonObject, rest: JsonObject = {}): string =>
      JSON.stringify({
        type,
        didSuffix: head.scid,
        revealValue: hashOfObject(key),
        ...rest,
        signedData: createJws({ alg: 'ES256K' }, payload, signer),
      });

    if (state.deactivated) return write('deactivate', { didSuffix: head.scid, recoveryKey: key });
    if (recoveryCommitment !== head.control.recoveryCommitment) {
      const delta = bounded(replacingDelta(state));
      return write(
        'recover',
        { recoveryKey: key, recoveryCommitment, deltaHash: hashOfObject(delta) },
        { delta },
      );
    }
    const delta = bounded(
      deltaOf(
        state,
        patchesBetween(contentOfDocument(head.document), ionContentOf(state.document)),
      ),
    );
    return write('update', { updateKey: key, deltaHash: hashOfObject(delta) }, { delta });
  },

  cautionsFor({ value }, version) {
    if (version.deactivated || !isJsonObject(value)) return [];
    const whole = sizeOfDelta(replacingDelta(version));
    return [
      `This operation uses ${sizeOfDelta(value.delta ?? null)} of the ${MAX_DELTA_BYTES} bytes that ION allows. A key takes about 180.`,
      ...(whole > MAX_DELTA_BYTES
        ? [
            `A recovery must carry the whole document in one operation, and that now takes ${whole} bytes. It drops retired keys. If that is not enough, you would first have to remove something.`,
          ]
        : []),
    ];
  },
};

function deltaOf({ control }: DidState, patches: JsonValue[]): JsonObject {
  return { patches, updateCommitment: control.commitments[0] ?? null };
}

function replacingDelta(state: DidState): JsonObject {
  const lists = Object.entries(ionContentOf(state.document)).filter(
    ([, items]) => asList(items).length > 0,
  );
  return deltaOf(state, [{ action: 'replace', document: Object.fromEntries(lists) }]);
}

function bounded(delta: JsonObject): JsonObject {
  const size = sizeOfDelta(delta);
  if (size <= MAX_DELTA_BYTES) return delta;
  throw new LogbookError(
    'too_large',
    `This operation takes ${size} bytes, and ION allows ${MAX_DELTA_BYTES}. Make the change in several steps, or remove a key or a service first.`,
  );
}

function ionContentOf(document: DidDocument): Content {
  requireOwnKeysOnly(document);
  const content = contentOfDocument(document);
  const [other] = Object.keys(without(content, 'publicKeys', 'services'));
  if (other !== undefined)
    throw new LogbookError(
      'invalid_document',
      `ION takes only keys and services, and would refuse ${quote(other)}.`,
    );
  const publicKeys = keysOf(document).map((key) => ({
    id: checkShape(itemIdSchema, fragmentOf(key.id), 'invalid_document', 'ION would refuse a key'),
    type: key.method.publicKeyJwk ? (key.method.type ?? null) : 'JsonWebKey2020',
    publicKeyJwk: key.method.publicKeyJwk ?? bareJwkOf(key),
    ...(key.relationships.length > 0 && { purposes: key.relationships }),
  }));
  return {
    publicKeys,
    services: checkShape(
      servicesSchema,
      content.services,
      'invalid_document',
      'ION would refuse a service',
    ),
  };
}

function patchesBetween(before: Content, after: Content): JsonObject[] {
  return (
    [
      ['publicKeys', 'public-keys'],
      ['services', 'services'],
    ] as const
  ).flatMap(([list, name]) => {
    const [old, next] = [itemsOf(before, list), itemsOf(after, list)];
    const added = next.filter((item) => !old.some((other) => sameJson(other, item)));
    const ids = old
      .filter(({ id }) => !next.some((item) => item.id === id))
      .map(({ id = null }) => id);
    const patches: JsonObject[] = [];
    if (ids.length > 0) patches.push({ action: `remove-${name}`, ids });
    if (added.length > 0) patches.push({ action: `add-${name}`, [list]: added });
    return patches;
  });
}
