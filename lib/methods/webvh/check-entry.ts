import { toBase58 } from '../../crypto/encoding';
import { asMultihash } from '../../crypto/hash';
import { LogbookError } from '../../data/error';
import { MAX_DOCUMENT_BYTES } from '../../data/limits';
import { quote } from '../../data/printable';
import type { Deviation, EntryCheck } from '../../did/log/chain';
import { requireDocumentSize } from '../../did/document/checks';
import type { Version } from '../../did/log/version';
import { isSwissAfter } from '../swiss/recognise';
import { digestsOf, readEntry, requireFewProofs, scidOf, type EntryBody } from './entry';
import { requireEntryHash, requireScid } from './hash-rules';
import { readFlag, scidIn } from './parameters';
import { SPECIFICATIONS, type Specification } from './specifications';

/** Written out again, the four characters `1e20` take 21 bytes. */
const MAX_GROWTH = 6;

export function entryCheck(now: number): EntryCheck {
  return (entry, previous) => {
    const { body, proof } = readEntry(entry.value);
    const specification = specificationFor(body, previous);
    // Measuring is slow, and an entry this short cannot hold a document that is too large.
    if (entry.text.length > MAX_DOCUMENT_BYTES / MAX_GROWTH) requireDocumentSize(body.state);
    const version = versionOf(body, specification, previous);
    const warnings: Deviation[] = [];
    const warn = (code: string, message: string): void => void warnings.push({ code, message });
    requireFewProofs(proof);
    const proofs = specification.readProofs(proof, warn);

    version.signers = proofs.map(({ publicKey }) => publicKey);
    const step = {
      parameters: body.parameters,
      signers: version.signers,
      previous,
      version,
      now,
      warn,
    };
    for (const rule of specification.rules) rule(step);
    if (!previous) requireScid(scidOf(body, version.scid), version);
    const [chained, signed] = digestsOf(body, previous?.versionId ?? version.scid);
    requireEntryHash(toBase58(asMultihash(chained)), version);
    return {
      version,
      warnings,
      signatures: proofs.map(({ proof: each, publicKey }) =>
        specification.verify(body, each, publicKey, signed),
      ),
    };
  };
}

function specificationFor({ parameters }: EntryBody, previous: Version | undefined): Specification {
  const method = parameters.method === undefined ? previous?.format : parameters.method;
  if (method === undefined)
    throw new LogbookError('missing_parameter', 'The parameter method is missing.');
  const allowed = SPECIFICATIONS.filter(
    ({ follows }) => !previous || follows.includes(previous.format),
  );
  const specification = allowed.find(({ format }) => format === method);
  if (specification) return specification;
  throw new LogbookError(
    'unsupported_version',
    `method must be ${allowed.map(({ format }) => format).join(' or ')}, not ${quote(method)}.`,
  );
}

function versionOf(
  body: EntryBody,
  specification: Specification,
  previous: Version | undefined,
): Version {
  const { parameters } = body;
  const settings = specification.settingsAfter(previous, parameters);
  const turnedOn =
    !previous || specification.witnessesApplyAtOnce ? settings.control.witnessPolicy : null;
  // Changing or ending witnesses is up to the previous list.
  const approvers = previous?.control.witnessPolicy ?? turnedOn;
  const version: Version = {
    control: settings.control,
    format: specification.format,
    scid: scidIn(parameters, previous),
    number: (previous?.number ?? 0) + 1,
    versionId: body.versionId,
    time: body.versionTime,
    document: body.state,
    deactivated: readFlag(parameters.deactivated ?? false, 'deactivated'),
    approvers,
    wasEverWitnessed: (previous?.wasEverWitnessed ?? false) || approvers !== null,
  };
  version.carried = { ...settings.carried, isSwiss: isSwissAfter(previous, version) };
  return version;
}
