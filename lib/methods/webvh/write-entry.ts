import { sameJson } from '../../data/canonical-json';
import type { JsonObject } from '../../data/json';
import { parseJsonObject } from '../../data/parse-json';
import type { Signing } from '../../did/method';
import { SCID_PLACEHOLDER } from '../../did/typed-address';
import { usesPreRotation, type Control, type DidState, type Version } from '../../did/version';
import { entryHashOf } from './entry';
import { createKeyProof } from './key-proof';
import { DEFAULT_CONTROL, parametersOf } from './parameters';

export function writeFirstEntry({ document, control }: DidState, signing: Signing): string {
  const template = {
    versionId: SCID_PLACEHOLDER,
    versionTime: signing.time,
    parameters: {
      method: 'did:webvh:1.0',
      scid: SCID_PLACEHOLDER,
      ...changedParameters(DEFAULT_CONTROL, control, ['portable']),
    },
    state: document,
  };
  const scid = entryHashOf(template, SCID_PLACEHOLDER);
  const body = parseJsonObject(JSON.stringify(template).replaceAll(SCID_PLACEHOLDER, scid));
  return signEntry(body, 1, scid, signing);
}

export function writeNextEntry(head: Version, state: DidState, signing: Signing): string {
  const required = usesPreRotation(head.control) ? ['updateKeys', 'nextKeyHashes'] : [];
  const parameters = changedParameters(head.control, state.control, required);
  if (state.deactivated) parameters.deactivated = true;
  const body = { versionId: '', versionTime: signing.time, parameters, state: state.document };
  return signEntry(body, head.number + 1, head.versionId, signing);
}

function changedParameters(before: Control, after: Control, required: string[]): JsonObject {
  const inherited = parametersOf(before);
  return Object.fromEntries(
    Object.entries(parametersOf(after)).filter(
      ([name, value]) => required.includes(name) || !sameJson(value, inherited[name]),
    ),
  );
}

function signEntry(
  body: JsonObject,
  number: number,
  predecessor: string,
  signing: Signing,
): string {
  const signed = { ...body, versionId: `${number}-${entryHashOf(body, predecessor)}` };
  return JSON.stringify({ ...signed, proof: [createKeyProof(signed, signing)] });
}
