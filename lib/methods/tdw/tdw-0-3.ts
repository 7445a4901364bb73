import { multihashOf } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import type { JsonObject, JsonValue } from '../../data/json';
import { didKeyUrlOf } from '../../did/address/did-key';
import { parseDocument, type DidDocument } from '../../did/document/document';
import type { DidMethod, Signing, Writer } from '../../did/method/method';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';
import type { Control } from '../../did/log/version';
import { swiss03 } from '../swiss/profiles';
import { settingsTdw } from '../webvh/early-parameters';
import { createEarlyProof, readEarlyKeyProofs } from '../webvh/early-proofs';
import { requireEntryHash, requireScid } from '../webvh/hash-rules';
import { RULES_TDW } from '../webvh/lenient-rules';
import { tdw04 } from '../webvh/method';
import { scidIn } from '../webvh/parameters';
import { changedParameters } from '../webvh/write-entry';
import {
  arrayEntryCheck,
  haveSameHead,
  recognisesArrayLog,
  type ArrayFormat,
  type ArrayStep,
} from './check-array-entry';

const row: ArrayFormat = {
  format: 'did:tdw:0.3',
  hasNumberItem: false,
  scidOf: ({ parameters }, previous) => scidIn(parameters, previous),
  settingsAfter: (previous, { parameters }) => settingsTdw(previous, parameters),
  readProofs: (value, _governing, warn) => readEarlyKeyProofs(value, warn),
  rules: [...RULES_TDW, hashesHold],
};

function hashOf03(predecessor: string, hashed: JsonValue[]): string {
  return multihashOf(canonicalJson([predecessor, ...hashed]));
}

function hashesHold({ entry, version, previous, warn }: ArrayStep): void {
  if (!previous) {
    requireScid(
      multihashOf(
        canonicalJson([SCID_PLACEHOLDER, ...entry.hashed]).replaceAll(
          version.scid,
          SCID_PLACEHOLDER,
        ),
      ),
      version,
    );
  }
  // The SCID has just been shown to cover the same content.
  if (!previous && version.versionId === `1-${version.scid}`)
    warn('scid_as_entry_hash', "Its versionId holds the SCID in place of the entry's hash.");
  else requireEntryHash(hashOf03(previous?.versionId ?? version.scid, entry.hashed), version);
}

/** Always the whole document and the standard hash order, which is all that the Swiss resolver reads. */
function writeEntry(
  number: number,
  predecessor: string,
  parameters: JsonObject,
  document: DidDocument,
  signing: Signing,
): string {
  const hashed = [signing.time, parameters, { value: document }];
  const challenge = `${number}-${hashOf03(predecessor, hashed)}`;
  const proof = createEarlyProof(
    document,
    { verificationMethod: didKeyUrlOf(signing.signer.publicKey), challenge },
    signing,
    'standard',
  );
  return JSON.stringify([challenge, ...hashed, [proof]]);
}

const writer: Writer = {
  committedRoles: ['update'],

  create({ document: template, control: { updateKeys } }, signing) {
    const parametersFor = (scid: string): JsonObject => ({
      method: row.format,
      scid,
      updateKeys,
      portable: false,
    });
    const scid = hashOf03(SCID_PLACEHOLDER, [
      signing.time,
      parametersFor(SCID_PLACEHOLDER),
      { value: template },
    ]);
    return writeEntry(
      1,
      scid,
      parametersFor(scid),
      parseDocument(JSON.stringify(template).replaceAll(SCID_PLACEHOLDER, scid)),
      signing,
    );
  },

  update(head, { document, control, deactivated }, signing) {
    const spell = ({ updateKeys, successors }: Control): JsonObject => ({
      updateKeys,
      nextKeyHashes: successors,
    });
    const parameters = {
      ...changedParameters(spell(head.control), spell(control)),
      ...(deactivated && { deactivated }),
    };
    return writeEntry(head.number + 1, head.versionId, parameters, document, signing);
  },
};

export const tdw03: DidMethod = {
  ...tdw04,
  format: row.format,
  about: swiss03.about,
  capabilities: swiss03.capabilities,
  profiles: [swiss03],
  recognises: recognisesArrayLog(row.format),
  entryCheck: arrayEntryCheck(row),
  isSameEntry: haveSameHead,
  writer,
};
