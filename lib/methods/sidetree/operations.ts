import * as v from 'valibot';
import { fromBase64Url, utf8 } from '../../crypto/encoding';
import { publicKeyFromJwk } from '../../crypto/jwk';
import { readJwtPart } from '../../crypto/jwt';
import { keyTypeOf } from '../../crypto/multikey';
import { verifySignature } from '../../crypto/signature';
import { canonicalJson } from '../../data/canonical-json';
import { codedError, LogbookError } from '../../data/error';
import { isJsonObject, type JsonObject, type JsonValue } from '../../data/json';
import { checkShape, jsonObjectSchema } from '../../data/schema';
import { utf8Length } from '../../data/text-file';
import type { Content } from './content';
import { commitmentToJwk, hashOfObject, hashSchema } from './hashing';
import { applyPatch } from './patches';

export const MAX_DELTA_BYTES = 1000;

/** A DID between two operations. A deactivated one has no commitments. */
export interface SidetreeState {
  content: Content;
  updateCommitment: string | null;
  recoveryCommitment: string | null;
}

export interface Applied {
  state: SidetreeState;
  signatures: Promise<boolean>[];
  /** Why the delta counted for nothing. The operation has still spent its key. */
  deltaFault?: LogbookError;
}

const signedFields = { didSuffix: hashSchema, revealValue: hashSchema, signedData: v.string() };

export const operationSchema = v.variant('type', [
  v.object({
    type: v.literal('create'),
    suffixData: jsonObjectSchema,
    delta: v.optional(jsonObjectSchema),
  }),
  v.object({ type: v.literal('update'), ...signedFields, delta: jsonObjectSchema }),
  v.object({ type: v.literal('recover'), ...signedFields, delta: v.optional(jsonObjectSchema) }),
  v.object({ type: v.literal('deactivate'), ...signedFields }),
]);

export type SidetreeOperation = v.InferOutput<typeof operationSchema>;

const deltaSchema = v.strictObject({
  patches: v.array(jsonObjectSchema),
  updateCommitment: hashSchema,
});
const commitsAnewSchema = v.object({ deltaHash: hashSchema, recoveryCommitment: hashSchema });

export function readOperation(value: JsonValue): SidetreeOperation {
  return shaped(operationSchema, value, 'The operation');
}

export function suffixOf(operation: SidetreeOperation): string {
  return operation.type === 'create' ? hashOfObject(operation.suffixData) : operation.didSuffix;
}

/** Throws if the operation cannot follow `before`. A node would silently skip it. */
export function applyOperation(
  before: SidetreeState | undefined,
  operation: SidetreeOperation,
): Applied {
  if (operation.type === 'create') {
    if (before)
      throw new LogbookError('invalid_entry', 'Only the first operation may be a create.');
    return { ...startAfresh(operation.suffixData, operation.delta), signatures: [] };
  }
  if (!before) throw new LogbookError('invalid_entry', 'The first operation must be a create.');
  if (before.recoveryCommitment === null)
    throw new LogbookError('entry_after_deactivation', 'It comes after the DID was deactivated.');

  const role = operation.type === 'update' ? 'update' : 'recovery';
  const spent = before[`${role}Commitment`];
  const { payload, signature } = readSignedData(operation, `${role}Key`, spent);
  const applied = effectOf(before, operation, payload);
  if (applied.state[`${role}Commitment`] === spent)
    throw new LogbookError(
      'key_not_committed',
      `It commits again to the ${role} key that it spends.`,
    );
  return { ...applied, signatures: [signature] };
}

function effectOf(
  before: SidetreeState,
  operation: Exclude<SidetreeOperation, { type: 'create' }>,
  payload: JsonObject,
): Omit<Applied, 'signatures'> {
  switch (operation.type) {
    case 'update': {
      const { patches, updateCommitment } = readDelta(operation.delta, payload.deltaHash);
      const { content, deltaFault } = patched(before.content, patches);
      return { state: { ...before, content, updateCommitment }, deltaFault };
    }
    case 'recover':
      return startAfresh(payload, operation.delta);
    case 'deactivate':
      if (payload.didSuffix !== operation.didSuffix)
        throw new LogbookError('did_mismatch', 'The deactivation was signed for another DID.');
      return { state: { content: {}, updateCommitment: null, recoveryCommitment: null } };
  }
}

function startAfresh(
  signed: JsonObject,
  delta: JsonObject | undefined,
): Omit<Applied, 'signatures'> {
  const { deltaHash, recoveryCommitment } = shaped(commitsAnewSchema, signed, 'The signed data');
  try {
    const { patches, updateCommitment } = readDelta(delta ?? {}, deltaHash);
    const { content, deltaFault } = patched({}, patches);
    return { state: { content, updateCommitment, recoveryCommitment }, deltaFault };
  } catch (error) {
    return {
      state: { content: {}, updateCommitment: null, recoveryCommitment },
      deltaFault: codedError(error),
    };
  }
}

function patched(
  content: Content,
  patches: JsonObject[],
): { content: Content; deltaFault?: LogbookError } {
  try {
    return { content: patches.reduce(applyPatch, content) };
  } catch (error) {
    return { content, deltaFault: codedError(error) };
  }
}

function readDelta(
  delta: JsonObject,
  deltaHash: JsonValue | undefined,
): v.InferOutput<typeof deltaSchema> {
  if (hashOfObject(delta) !== deltaHash)
    throw new LogbookError('entry_hash_mismatch', 'deltaHash is not the hash of the delta.');
  if (sizeOfDelta(delta) > MAX_DELTA_BYTES)
    throw new LogbookError('too_large', `The delta is larger than ${MAX_DELTA_BYTES} bytes.`);
  return shaped(deltaSchema, delta, 'The delta');
}

export function sizeOfDelta(delta: JsonValue): number {
  return utf8Length(canonicalJson(delta));
}

function readSignedData(
  { signedData, revealValue }: { signedData: string; revealValue: string },
  keyName: string,
  commitment: string | null,
): { payload: JsonObject; signature: Promise<boolean> } {
  const [head = '', body = '', tail = '', extra] = signedData.split('.');
  const [payload, signature] = [readJwtPart(body), fromBase64Url(tail)];
  const jwk = payload?.[keyName];
  const publicKey = isJsonObject(jwk) ? publicKeyFromJwk(jwk) : undefined;
  if (
    readJwtPart(head)?.alg !== 'ES256K' ||
    !payload ||
    !signature ||
    extra !== undefined ||
    !isJsonObject(jwk) ||
    keyTypeOf(publicKey ?? '') !== 'secp256k1'
  ) {
    throw new LogbookError(
      'invalid_proof',
      `signedData must be an ES256K JWS whose payload has a secp256k1 ${keyName}.`,
    );
  }
  if (hashOfObject(jwk) !== revealValue || commitmentToJwk(jwk) !== commitment) {
    throw new LogbookError(
      'key_not_committed',
      `Its ${keyName} is not the one that was committed to and revealed.`,
    );
  }
  return {
    payload,
    signature: verifySignature(publicKey ?? '', utf8(`${head}.${body}`), signature),
  };
}

function shaped<Value>(
  schema: v.GenericSchema<unknown, Value>,
  value: JsonValue,
  subject: string,
): Value {
  return checkShape(schema, value, 'invalid_entry', `${subject} cannot be read`);
}
