import * as v from 'valibot';
import { LogbookError } from '../../data/error';
import { didKeyOf } from '../../did/address/did-key';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { WitnessView } from '../../protocol/api/witnessing';
import { derivedKeysOf, identities } from '../identities/identity';
import { allJoinKeysOf } from '../keys/join-paths';
import { derivedKeySchema, Keyring } from '../keys/keyring';
import { MAX_WITNESSES, witnessKeysOf } from '../keys/witness-paths';
import { undefinedIfDamaged } from '../storage/records';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';

const witnessSchema = v.object({ name: v.string(), key: derivedKeySchema });

export type WitnessIdentity = v.InferOutput<typeof witnessSchema>;

/** By public key. */
export const witnessIdentities = new Table('witness', witnessSchema);

export function witnessViewOf({ name, key }: WitnessIdentity): WitnessView {
  return { name, did: didKeyOf(key.publicKey) };
}

export function saveWitness(witness: WitnessIdentity): Change {
  return witnessIdentities.put(witness.key.publicKey, witness);
}

export async function nextWitness(wallet: Wallet, name: string): Promise<WitnessIdentity> {
  const taken = new Set(
    (await wallet.records.list(witnessIdentities)).map(({ key }) => key.publicKey),
  );
  const key = witnessKeysOf((await Keyring.open(wallet)).main).find(
    ({ publicKey }) => !taken.has(publicKey),
  );
  if (key) return { name, key };
  throw new LogbookError('too_large', `A wallet has at most ${MAX_WITNESSES} witness identities.`);
}

/** The wanted ones that this wallet's phrases derive, whether or not it has them on record. */
export async function ownWitnessesAmong(
  wallet: Wallet,
  keyring: Keyring,
  isWanted: (publicKey: string) => boolean,
  version?: Version,
): Promise<WitnessIdentity[]> {
  const recorded = await wallet.records.list(witnessIdentities);
  const identity =
    version && (await wallet.records.get(identities, version.scid).catch(undefinedIfDamaged));
  // Where several update keys must sign, a colleague co-signs with their own.
  const cosigns = version && methodOf(version).approving?.embed !== undefined;
  const ofDid = [
    ...(identity ? derivedKeysOf(identity) : []),
    ...(version ? allJoinKeysOf(keyring.seeds, version) : []),
  ]
    .filter(
      ({ path, publicKey }) =>
        path.role === 'witness' ||
        (cosigns && path.role === 'update' && !version.signers?.includes(publicKey)),
    )
    .map((key) => ({ key, name: `Your key for ${identity?.name ?? 'this DID'}` }));
  const unrecorded = keyring.seeds
    .flatMap(witnessKeysOf)
    .map((key) => ({ key, name: `Witness ${key.path.slot + 1}` }));
  const all = new Map(
    [...unrecorded, ...ofDid, ...recorded].map((witness) => [witness.key.publicKey, witness]),
  );
  return [...all.values()].filter(
    ({ key }) => keyring.isStored(key.phrase) && isWanted(key.publicKey),
  );
}
