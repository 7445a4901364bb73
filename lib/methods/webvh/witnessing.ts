import { verifyProof } from '../../crypto/data-integrity';
import { unlessRefused } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { didKeyOf } from '../../did/address/did-key';
import type { LogEntry } from '../../did/log/log-file';
import type { Version } from '../../did/log/version';
import type { Approval, WitnessRecord } from '../../did/log/witnesses';
import type { Approving } from '../../did/method/method';
import { readEntry } from './entry';
import { createKeyProof, type KeyProof } from './key-proof';
import { SPECIFICATIONS } from './specifications';

export const witnessing: Approving = {
  subjectOf,
  names: (witness, publicKey) => witness === didKeyOf(publicKey),
  approve: (entry, _previous, signing) => createKeyProof({ versionId: subjectOf(entry) }, signing),
  file: { name: 'did-witness.json', approvalsIn },
};

function subjectOf({ value }: LogEntry): string {
  return readEntry(value).body.versionId;
}

/** A proof is held to the rules of the entry that it signs. */
function readWitnessProof(proof: JsonObject, { format }: Version): KeyProof | undefined {
  const specification = SPECIFICATIONS.find((candidate) => candidate.format === format);
  return unlessRefused(() => specification?.readProofs([proof], () => undefined)[0]);
}

/** Proofs that fail, or are for other versions or by other keys, are ignored and never fatal. */
async function approvalsIn(records: WitnessRecord[], versions: Version[]): Promise<Approval[]> {
  const byId = new Map(versions.map((version) => [version.versionId, version]));
  const policies = new Set(versions.map(({ approvers }) => approvers));
  const listed = new Set([...policies].flatMap((policy) => policy?.witnesses ?? []));

  const approvals = new Map<string, Approval>();
  const checks = records.flatMap(({ versionId, proof: proofs }) =>
    proofs.map(async (proof) => {
      const version = byId.get(versionId);
      const read = version && readWitnessProof(proof, version);
      if (!read) return;
      const entry = version.number;
      const witness = didKeyOf(read.publicKey);
      if (listed.has(witness) && (await verifyProof({ versionId }, read.proof, read.publicKey))) {
        approvals.set(`${entry} ${witness}`, { witness, versionId, entry, proof });
      }
    }),
  );
  await Promise.all(checks);
  return [...approvals.values()].sort(
    (left, right) => left.entry - right.entry || (left.witness < right.witness ? -1 : 1),
  );
}
