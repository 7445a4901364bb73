import { sameJson } from '../../data/canonical-json';
import { without, type JsonObject } from '../../data/json';
import { parseJsonObject } from '../../data/parse-json';
import type { Signing, Writer } from '../../did/method/method';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';
import { BASIC_CONTROL, usesPreRotation, type Control, type Format } from '../../did/log/version';
import { entryHashOf } from './entry';
import { createKeyProof } from './key-proof';
import { parametersOf } from './parameters';

export const writer10 = writerFor('did:webvh:1.0', parametersOf);

export const writer05: Writer = {
  ...writerFor('did:webvh:0.5', parameters05Of),
  upgrade: {
    format: 'did:webvh:1.0',
    caution:
      'didwebvh-ts accepts an upgraded log. didwebvh-py and the Swiss resolver refuse any log that starts at 0.5, upgraded or not; for the first, create a successor, and for the second a new Swiss e-ID (swiyu) DID.',
  },
};

/** 0.5 turns a feature off with null, and gives each witness a weight. */
function parameters05Of(control: Control): JsonObject {
  const { commitments, witnessPolicy: policy } = control;
  return {
    ...without(parametersOf(control), 'watchers'),
    updateKeys: control.updateKeys.length > 0 ? control.updateKeys : null,
    nextKeyHashes: commitments.length > 0 ? commitments : null,
    witness: policy && {
      threshold: policy.threshold,
      witnesses: policy.witnesses.map((id, index) => ({
        id,
        weight: policy.weights?.[index] ?? 1,
      })),
    },
  };
}

function writerFor(method: Format, spell: (control: Control) => JsonObject): Writer {
  return {
    create({ document, control }, signing) {
      const parameters = {
        method,
        scid: SCID_PLACEHOLDER,
        ...changedParameters(spell(BASIC_CONTROL), spell(control), ['portable']),
      };
      const template = {
        versionId: SCID_PLACEHOLDER,
        versionTime: signing.time,
        parameters,
        state: document,
      };
      const scid = entryHashOf(template, SCID_PLACEHOLDER);
      return signEntry(
        parseJsonObject(JSON.stringify(template).replaceAll(SCID_PLACEHOLDER, scid)),
        1,
        scid,
        signing,
      );
    },

    update(head, state, signing) {
      const required = usesPreRotation(head.control) ? ['updateKeys', 'nextKeyHashes'] : [];
      const parameters = {
        ...(head.format !== method && { method }),
        ...changedParameters(spell(head.control), spell(state.control), required),
        ...(state.deactivated && { deactivated: true }),
      };
      return signEntry(
        { versionId: '', versionTime: signing.time, parameters, state: state.document },
        head.number + 1,
        head.versionId,
        signing,
      );
    },
  };
}

export function changedParameters(
  before: JsonObject,
  after: JsonObject,
  required: string[] = [],
): JsonObject {
  return Object.fromEntries(
    Object.entries(after).filter(
      ([name, value]) => required.includes(name) || !sameJson(value, before[name]),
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
