import type { Signer } from '../../crypto/key-pair';
import { sameJson } from '../../data/canonical-json';
import { LogbookError, unlessRefused } from '../../data/error';
import { asList, isJsonObject, without, type JsonObject, type JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { KEY_LISTS, keysOf, type DidDocument } from '../../did/document/document';
import { bareJwkOf, requireOwnKeysOnly } from '../../did/document/jwk-methods';
import type { Approving, Writer } from '../../did/method/method';
import { RELATIONSHIPS } from '../../did/document/relationships';
import type { DidState, Version } from '../../did/log/version';
import { readWebplusDocument } from './check-document';
import { qualifiedKeyId } from './identifier';
import { DEFAULT_HASHER, hasherOf, spellKey } from './multiformats';
import { readDetachedProof, writeDetachedProof } from './proofs';
import { sealed, signingPayloadOf } from './self-hash';
import { keyRulesIn, namesKey, readUpdateRules, spellingsOf } from './update-rules';
import { writeUpdateRules } from './write-rules';

export const webplusWriter: Writer = {
  signsFirstEntry: false,

  create: (state, { time }) =>
    sealed(
      unsignedDocument(
        { ...state, document: { ...without(state.document, '@context'), id: state.document.id } },
        undefined,
        time,
      ),
      [],
    ),

  update(head, state, { signer, time }) {
    const document = unsignedDocument(state, head, time);
    return sealed(document, [proofBy(signer, document, head)]);
  },
};

/** Co-signers' proofs go into the document, which changes its hash. */
export const cosigning: Approving = {
  subjectOf: ({ value }) => DEFAULT_HASHER.hash(signingPayloadOf(readWebplusDocument(value))),

  names: (mark, publicKey) => mark === publicKey || commitsTo(mark, publicKey),

  approve: ({ value }, previous, { signer }) => ({
    jws: proofBy(signer, readWebplusDocument(value), previous),
  }),

  embed({ value }, previous, added) {
    const document = readWebplusDocument(value);
    const named = keyRulesIn(readUpdateRules(previous.carried?.updateRules));
    const proofs = new Map<string, JsonValue>();
    for (const proof of [...asList(document.proofs), ...added.map(({ jws = null }) => jws)]) {
      const { kid } = readDetachedProof(proof);
      if (!proofs.has(kid) && named.some((rule) => namesKey(rule, kid))) proofs.set(kid, proof);
    }
    return sealed(document, [...proofs.values()]);
  },
};

export function commitsTo(commitment: string, publicKey: string): boolean {
  const hasher = unlessRefused(() => hasherOf(commitment));
  return spellingsOf(publicKey).some((kid) => hasher?.hash(kid) === commitment);
}

function proofBy(signer: Signer, document: JsonObject, previous: Version | undefined): string {
  const named = keyRulesIn(readUpdateRules(previous?.carried?.updateRules));
  const kid = spellingsOf(signer.publicKey).find((spelled) =>
    named.some((rule) => namesKey(rule, spelled)),
  );
  return writeDetachedProof(signingPayloadOf(document), kid ?? spellKey(signer.publicKey), signer);
}

/** Exactly the members that the registry rebuilds a document from, all six lists included. */
function unsignedDocument(
  { document, control, deactivated }: DidState,
  head: Version | undefined,
  time: string,
): JsonObject {
  const { id } = document;
  const { placeholder } = DEFAULT_HASHER;
  const versionId = head?.number ?? 0;
  const keys = deactivated ? [] : keysOf(document);
  const before = head?.carried?.updateRules;

  const methods = keys.map((key) => {
    const kid = qualifiedKeyId(id, placeholder, versionId, fragmentOf(key.id));
    return {
      id: kid,
      type: 'JsonWebKey2020',
      controller: id,
      publicKeyJwk: { ...bareJwkOf(key), kid },
    };
  });
  const references = RELATIONSHIPS.map((use): [string, JsonValue] => [
    use,
    keys
      .filter(({ relationships }) => relationships.includes(use))
      .map((key) => `#${fragmentOf(key.id)}`),
  ]);
  return {
    ...inheritedMembers(document, head),
    ...Object.fromEntries(references),
    id,
    selfHash: placeholder,
    ...(head && { prevDIDDocumentSelfHash: head.versionId }),
    updateRules: deactivated
      ? {}
      : writeUpdateRules(control, isJsonObject(before) ? before : undefined),
    validFrom: time,
    versionId,
    verificationMethod: methods,
  };
}

/** Members that another tool wrote are kept. New ones are refused, as the registry would. */
function inheritedMembers(document: DidDocument, head: Version | undefined): JsonObject {
  const others = without(document, 'id', ...KEY_LISTS);
  const inherited = new Map(Object.entries(head?.document ?? {}));
  const added = Object.keys(others).find(
    (name) => name !== '@context' && !sameJson(others[name], inherited.get(name)),
  );
  if (added !== undefined || (head && !head.document['@context'] && others['@context'])) {
    throw new LogbookError(
      'invalid_document',
      `A did:webplus registry takes only keys, and would refuse ${quote(added ?? '@context')}.`,
    );
  }
  requireOwnKeysOnly(document);
  return others;
}
