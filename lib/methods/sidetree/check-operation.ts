// The wallet's own record of a Sidetree DID: one operation on each line. The first also has the
// network's name, and a trusted entry stands for operations that only the node has seen.
import * as v from 'valibot';
import { LogbookError } from '../../data/error';
import { isJsonObject, isString, type JsonValue } from '../../data/json';
import { toJsonObject } from '../../data/parse-json';
import { jsonObjectSchema } from '../../data/schema';
import { requireDocumentSize } from '../../did/document/checks';
import { expandedBytesAfter, type EntryCheck } from '../../did/log/chain';
import { BASIC_CONTROL, type DidState, type Version } from '../../did/log/version';
import { contentOfDocument, documentOf } from './content';
import { hashOfObject, hashSchema } from './hashing';
import { longFormOf, parseSidetreeDid } from './identifier';
import { applyOperation, readOperation, suffixOf, type SidetreeState } from './operations';
import { SpentKeys } from './spent-keys';

const DEFAULT_NETWORK = 'ion';

const trustedSchema = v.object({
  type: v.literal('trusted'),
  did: v.string(),
  state: v.object({
    content: jsonObjectSchema,
    updateCommitment: v.nullable(hashSchema),
    recoveryCommitment: v.nullable(hashSchema),
  }),
});

export function operationCheck(earlier: Version[] = []): EntryCheck {
  const spent = new SpentKeys(earlier);
  return (entry, previous) => {
    const checked = checkOperation(entry, previous);
    if (previous) spent.add(previous);
    if (previous && !checked.version.isTrusted) spent.requireUnspent(checked.version, previous);
    return checked;
  };
}

const checkOperation: EntryCheck = ({ value }, previous) => {
  if (v.is(trustedSchema, value)) {
    const version = versionAfter(previous, previous?.document.id ?? value.did, value.state, value);
    return {
      version: { ...version, isTrusted: true },
      signatures: [],
      warnings: [],
    };
  }
  const operation = readOperation(value);
  const { state, signatures, deltaFault } = applyOperation(
    previous && stateOfVersion(previous),
    operation,
  );
  if (deltaFault) throw deltaFault;
  if (previous && suffixOf(operation) !== previous.scid)
    throw new LogbookError('did_mismatch', 'The operation is for another DID.');
  const network = isJsonObject(value) && isString(value.network) ? value.network : DEFAULT_NETWORK;
  const did = previous?.document.id ?? longFormOf(network, toJsonObject(operation));
  return { version: versionAfter(previous, did, state, value), signatures, warnings: [] };
};

export function stateOfVersion({ document, control }: DidState): SidetreeState {
  return {
    content: contentOfDocument(document),
    updateCommitment: control.commitments[0] ?? null,
    recoveryCommitment: control.recoveryCommitment,
  };
}

function versionAfter(
  previous: Version | undefined,
  did: string,
  state: SidetreeState,
  entry: JsonValue,
): Version {
  const { content, updateCommitment, recoveryCommitment } = state;
  const number = (previous?.number ?? 0) + 1;
  const document = documentOf(did, content);
  requireDocumentSize(document);
  return {
    format: 'sidetree',
    scid: previous?.scid ?? parseSidetreeDid(did).suffix,
    number,
    versionId: `${number}-${hashOfObject(entry)}`,
    // Operations carry no time.
    time: '',
    document,
    control: {
      ...BASIC_CONTROL,
      commitments: updateCommitment === null ? [] : [updateCommitment],
      recoveryCommitment,
    },
    deactivated: recoveryCommitment === null,
    approvers: null,
    wasEverWitnessed: false,
    carried: { expandedBytes: expandedBytesAfter(previous, document) },
  };
}
