import * as v from 'valibot';
import { LogbookError } from '../../data/error';
import { didKeyOf } from '../../did/address/did-key';
import type { WitnessView } from '../../protocol/api/witnessing';
import { derivedKeySchema, Keyring } from '../keys/keyring';
import { MAX_WITNESSES, witnessKeysOf } from '../keys/witness-paths';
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
): Promise<WitnessIdentity[]> {
  const names = new Map(
    (await wallet.records.list(witnessIdentities)).map(({ name, key }) => [key.publicKey, name]),
  );
  return keyring.seeds
    .flatMap(witnessKeysOf)
    .filter(({ publicKey }) => isWanted(publicKey))
    .map((key) => ({ key, name: names.get(key.publicKey) ?? `Witness ${key.path.slot + 1}` }));
}
