import { verifyProof } from '../../crypto/data-integrity';
import { LogbookError } from '../../data/error';
import { isString } from '../../data/json';
import { quote } from '../../data/printable';
import type { EntryCheck } from '../../did/chain';
import type { Format, Version } from '../../did/version';
import { readEntry, type EntryBody } from './entry';
import { readKeyProof } from './key-proof';
import { applyParameters, DEFAULT_CONTROL, readFlag } from './parameters';
import { RULES_1_0, type Rule } from './rules';
import { warningsFor } from './warnings';

interface Specification {
  format: Format;
  rules: Rule[];
}

export const SPECIFICATIONS: Specification[] = [{ format: 'did:webvh:1.0', rules: RULES_1_0 }];

export function entryCheck(now: number): EntryCheck {
  return (entry, previous) => {
    const { body, proofs: proofValues } = readEntry(entry.value);
    const { format, rules } = specificationFor(body, previous);
    const version = versionOf(body, format, previous);
    const proofs = proofValues.map(readKeyProof);

    const step = { body, proofs, previous, version, now };
    for (const rule of rules) rule(step);
    return {
      version,
      signatures: proofs.map(({ proof, publicKey }) => verifyProof(body, proof, publicKey)),
      warnings: [...warningsFor(step)],
    };
  };
}

function specificationFor({ parameters }: EntryBody, previous: Version | undefined): Specification {
  const method = parameters.method === undefined ? previous?.format : parameters.method;
  if (method === undefined) {
    throw new LogbookError('missing_parameter', 'The first entry must state method.');
  }
  const specification = SPECIFICATIONS.find(({ format }) => format === method);
  if (!specification) {
    const known = SPECIFICATIONS.map(({ format }) => format).join(' or ');
    throw new LogbookError('unsupported_version', `method must be ${known}, not ${quote(method)}.`);
  }
  return specification;
}

function versionOf(body: EntryBody, format: Format, previous: Version | undefined): Version {
  const { parameters } = body;
  const scid = previous?.scid ?? parameters.scid;
  if (!isString(scid) || scid === '') {
    throw new LogbookError('missing_parameter', 'The first entry must state scid.');
  }
  const control = applyParameters(previous?.control ?? DEFAULT_CONTROL, parameters);
  return {
    format,
    scid,
    number: (previous?.number ?? 0) + 1,
    versionId: body.versionId,
    time: body.versionTime,
    document: body.state,
    control,
    deactivated: readFlag(parameters.deactivated ?? false, 'deactivated'),
    // Turning witnesses on applies at once. Changing or ending them is up to the previous list.
    approvers: previous?.control.witnessPolicy ?? control.witnessPolicy,
    wasEverWitnessed: (previous?.wasEverWitnessed ?? false) || control.witnessPolicy !== null,
  };
}
