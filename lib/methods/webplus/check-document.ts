import { canonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { isJsonObject, isString, mapStrings, without, type JsonValue } from '../../data/json';
import { mustBe, quote } from '../../data/printable';
import { isLater, parseTimestamp } from '../../data/timestamp';
import { fragmentOf, parseDidUrl } from '../../did/address/did-url';
import { requireDocumentSize } from '../../did/document/checks';
import { isDidDocument, keysOf, type DidDocument } from '../../did/document/document';
import type { EntryCheck } from '../../did/log/chain';
import type { Version } from '../../did/log/version';
import { qualifiedKeyId, WEBPLUS_PREFIX, webplusHosting } from './identifier';
import { hasherOf } from './multiformats';
import { multikeyOf, readDetachedProof, type DetachedProof } from './proofs';
import { selfHashOf, signingPayloadOf, withSlots } from './self-hash';
import {
  controlOf,
  isMet,
  keyRulesIn,
  markOf,
  namesKey,
  readUpdateRules,
  type KeyRule,
} from './update-rules';

/** The members that chain and authorise documents, as opposed to describing the DID. */
const ENVELOPE = [
  'selfHash',
  'prevDIDDocumentSelfHash',
  'updateRules',
  'proofs',
  'validFrom',
  'versionId',
];
const MAX_PROOFS = 64;

interface Reading {
  document: DidDocument;
  text: string;
  previous: Version | undefined;
  version: Version;
}

const RULES: ((reading: Reading) => void)[] = [
  textIsCanonical,
  predecessorAllowsAnUpdate,
  versionIdCountsUp,
  chainsToPredecessor,
  didIsWellFormed,
  validFromIncreases,
  slotsAgree,
  selfHashIsTheHash,
  keyIdsNameThisVersion,
];

export function readWebplusDocument(value: JsonValue): DidDocument {
  if (isDidDocument(value)) return value;
  throw new LogbookError('invalid_entry', 'An entry must be a DID document with an id.');
}

/** A document with some but too few of its signatures passes, with `approvers` saying who is missing. */
export const checkDocument: EntryCheck = ({ value, text: line, wasReformatted }, previous) => {
  const text = wasReformatted ? '' : line;
  const document = readWebplusDocument(value);
  requireDocumentSize(document);
  const version = versionOf(document, previous);
  for (const rule of RULES) rule({ document, text, previous, version });

  const proofs = readProofs(document.proofs);
  const payload = signingPayloadOf(document);
  return {
    version: {
      ...version,
      signers: proofs.map(({ kid }) => multikeyOf(kid)),
      ...(previous &&
        shortfallOf(
          previous,
          proofs.map(({ kid }) => kid),
        )),
    },
    signatures: proofs.map((proof) => proof.verify(payload)),
    warnings: keysOf(document).some(({ id }) => !id.includes('?'))
      ? [
          {
            code: 'old_key_ids',
            message:
              "Its key ids are in the old form, which today's registries and resolvers refuse.",
          },
        ]
      : [],
  };
};

function versionOf(document: DidDocument, previous: Version | undefined): Version {
  const { selfHash, validFrom, updateRules = null } = document;
  if (!isString(selfHash) || !isString(validFrom))
    throw new LogbookError('invalid_entry', 'selfHash or validFrom is missing, or is not text.');
  const rule = readUpdateRules(updateRules);
  const number = (previous?.number ?? 0) + 1;
  // Key ids change in every version. Without their query, a key can be followed from one to the next.
  const plain = mapStrings(without(document, ...ENVELOPE), (text) =>
    text.startsWith(`${document.id}?`) ? text.replace(/\?[^#]*#/, '#') : text,
  );
  return {
    format: 'did:webplus',
    scid: previous?.scid ?? selfHash,
    number,
    versionId: selfHash,
    versionLabel: String(number - 1),
    time: validFrom,
    document: { ...plain, id: document.id },
    control: controlOf(rule),
    deactivated: rule === undefined,
    approvers: null,
    wasEverWitnessed: false,
    carried: { updateRules },
  };
}

function readProofs(proofs: JsonValue = []): DetachedProof[] {
  if (Array.isArray(proofs) && proofs.length <= MAX_PROOFS) return proofs.map(readDetachedProof);
  throw new LogbookError('invalid_proof', `proofs must be a list of at most ${MAX_PROOFS}.`);
}

function shortfallOf(previous: Version, kids: string[]): Partial<Version> {
  const rule = readUpdateRules(previous.carried?.updateRules);
  if (rule && isMet(rule, kids)) return {};
  const keys = keyRulesIn(rule);
  const marksOf = (some: KeyRule[]): string[] => [...new Set(some.map((key) => markOf(key, keys)))];
  const signedBy = marksOf(keys.filter((key) => kids.some((kid) => namesKey(key, kid))));
  if (signedBy.length === 0) {
    throw new LogbookError(
      'unauthorized_key',
      "It is not signed by any key that the previous document's updateRules name.",
    );
  }
  return {
    signedBy,
    approvers: {
      threshold: Math.max(previous.control.threshold ?? 0, signedBy.length + 1),
      witnesses: marksOf(keys),
    },
  };
}

function textIsCanonical({ document, text }: Reading): void {
  if (text !== canonicalJson(document)) {
    throw new LogbookError(
      'not_canonical',
      'The document is not in canonical (JCS) form. It may have been reformatted.',
    );
  }
}

function predecessorAllowsAnUpdate({ previous }: Reading): void {
  if (previous?.deactivated)
    throw new LogbookError('entry_after_deactivation', 'It comes after the DID was deactivated.');
  if (previous?.approvers)
    throw new LogbookError('unauthorized_key', 'The document before it lacks signatures.');
}

function versionIdCountsUp({ document: { versionId }, version: { number } }: Reading): void {
  if (versionId !== number - 1) {
    throw new LogbookError(
      'invalid_version_id',
      mustBe('versionId', String(number - 1), versionId),
    );
  }
}

function chainsToPredecessor({ document, previous }: Reading): void {
  if (document.prevDIDDocumentSelfHash !== previous?.versionId) {
    const expected = previous ? "the previous document's selfHash" : 'absent in the first document';
    throw new LogbookError('entry_hash_mismatch', `prevDIDDocumentSelfHash must be ${expected}.`);
  }
  if (previous && document.id !== previous.document.id)
    throw new LogbookError('invalid_move', 'It changes the id, which a did:webplus DID cannot do.');
}

function didIsWellFormed({ document: { id }, previous }: Reading): void {
  if (previous) return;
  if (!id.startsWith(WEBPLUS_PREFIX) || parseDidUrl(id).did !== id)
    throw new LogbookError('invalid_did', `${quote(id)} is not a did:webplus DID.`);
  webplusHosting.locate(id);
}

function validFromIncreases({ version: { time }, previous }: Reading): void {
  const [own, earlier] = [parseTimestamp(time), parseTimestamp(previous?.time)];
  if (!own || own.seconds < 0 || !/:\d\d(\.\d{1,3})?Z$/.test(time)) {
    throw new LogbookError(
      'invalid_time',
      `validFrom must be a UTC time with at most milliseconds, not ${quote(time)}.`,
    );
  }
  if (earlier && !isLater(own, earlier))
    throw new LogbookError(
      'time_not_increasing',
      "validFrom must be later than the previous document's.",
    );
}

function slotsAgree({ document, text, version }: Reading): void {
  hasherOf(version.versionId);
  if (canonicalJson(withSlots(document, version.versionId)) !== text) {
    throw new LogbookError(
      'entry_hash_mismatch',
      'The DID or a key id holds another hash than selfHash.',
    );
  }
}

function selfHashIsTheHash({ document, version: { versionId } }: Reading): void {
  if (selfHashOf(document, hasherOf(versionId)) !== versionId) {
    throw new LogbookError(
      'entry_hash_mismatch',
      'selfHash is not the hash of this document. It may have been edited.',
    );
  }
}

function keyIdsNameThisVersion({ document, version: { versionId, number } }: Reading): void {
  for (const { id, method } of keysOf(document)) {
    const kid = isJsonObject(method.publicKeyJwk) ? method.publicKeyJwk.kid : undefined;
    if (kid !== undefined && kid !== method.id)
      throw new LogbookError('invalid_document', `The key ${quote(id)} has another id in its JWK.`);
    if (
      id.includes('?') &&
      id !== qualifiedKeyId(document.id, versionId, number - 1, fragmentOf(id))
    ) {
      throw new LogbookError(
        'invalid_document',
        `The key id ${quote(id)} must name this document's DID, selfHash and versionId.`,
      );
    }
  }
}
