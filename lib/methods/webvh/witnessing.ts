import { verifyProof } from '../../crypto/data-integrity';
import { unlessRefused } from '../../data/error';
import { didKeyOf } from '../../did/did-key';
import type { Approval, Witnessing } from '../../did/method';
import type { Version } from '../../did/version';
import type { WitnessRecord } from '../../did/witness-file';
import { createKeyProof, readKeyProof } from './key-proof';

export const witnessing: Witnessing = {
  fileName: 'did-witness.json',
  approve: ({ versionId }, signing) => createKeyProof({ versionId }, signing),
  approvalsIn,
};

/** Proofs that fail, or are for other versions or by other keys, are ignored and never fatal. */
async function approvalsIn(records: WitnessRecord[], versions: Version[]): Promise<Approval[]> {
  const numbers = new Map(versions.map(({ versionId, number }) => [versionId, number]));
  const policies = new Set(versions.map(({ approvers }) => approvers));
  const listed = new Set([...policies].flatMap((policy) => policy?.witnesses ?? []));

  const approvals = new Map<string, Approval>();
  const checks = records.flatMap(({ versionId, proof: proofs }) =>
    proofs.map(async (proof) => {
      const entry = numbers.get(versionId);
      const read = entry === undefined ? undefined : unlessRefused(() => readKeyProof(proof));
      if (entry === undefined || !read) return;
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
