import { decodePublicKey } from '../../crypto/multikey';
import { isWeakEd25519Key } from '../../crypto/signature';
import { LogbookError } from '../../data/error';
import { isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { mustBe } from '../../data/printable';
import { keyOfDidKey } from '../../did/address/did-key';
import type { WitnessPolicy } from '../../did/log/version';

/** Only `{}` means "no witnesses". Anything else that is malformed is an error. */
export function readWitnessParameter(value: JsonValue, weights?: number[]): WitnessPolicy | null {
  if (!isJsonObject(value)) throw invalid('witness must be an object.');
  if (Object.keys(value).length === 0) return null;

  const { threshold } = value;
  if (!Array.isArray(value.witnesses) || value.witnesses.length === 0) {
    throw invalid('witness must list one or more witnesses, or be {} for none.');
  }
  const witnesses = value.witnesses.map(readWitness);
  if (new Set(witnesses).size < witnesses.length) throw invalid('A witness is listed twice.');

  const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? witnesses.length;
  const isWhole = typeof threshold === 'number' && Number.isInteger(threshold);
  if (!isWhole || threshold < 1 || threshold > total) {
    throw invalid(mustBe('The witness threshold', `a whole number from 1 to ${total}`, threshold));
  }
  return { threshold, witnesses, ...(weights && { weights }) };
}

export function witnessParameterOf(policy: WitnessPolicy | null): JsonObject {
  if (!policy) return {};
  return { threshold: policy.threshold, witnesses: policy.witnesses.map((id) => ({ id })) };
}

function readWitness(witness: JsonValue): string {
  const id = isJsonObject(witness) ? witness.id : undefined;
  const key = isString(id) ? decodePublicKey(keyOfDidKey(id) ?? '') : undefined;
  if (!isString(id) || key?.type !== 'Ed25519' || isWeakEd25519Key(key.bytes)) {
    throw invalid(mustBe("A witness's id", 'an Ed25519 did:key (did:key:z6Mk…)', id));
  }
  return id;
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_witness_list', message);
}
