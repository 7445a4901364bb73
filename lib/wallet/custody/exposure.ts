// After an exposure or a theft: what stands between each DID and an all-clear.
import { LogbookError } from '../../data/error';
import { didKeyOf } from '../../did/address/did-key';
import type { DidExposure, Exposure } from '../../protocol/api/custody';
import {
  saveIdentity,
  soundIdentities,
  withDeclaredKeys,
  type Identity,
} from '../identities/identity';
import { nameOfUse } from '../keys/key-uses';
import { Keyring } from '../keys/keyring';
import { assess, canUndo } from '../status/assess';
import { concernsOf } from '../status/concerns';
import { summaryOf } from '../status/identity-views';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { witnessIdentities } from '../witnessing/witness-keys';
import { remediesFor, repairOf } from './remedies';

export async function exposureOf(wallet: Wallet): Promise<Exposure> {
  const keyring = await Keyring.open(wallet);
  const dids = (await soundIdentities(wallet)).flatMap(
    (identity) => exposureOfDid(identity, keyring, wallet.platform.now()) ?? [],
  );
  const recorded = (await wallet.records.list(witnessIdentities))
    .filter(({ key }) => keyring.isExposed(key.phrase))
    .map(({ key }) => didKeyOf(key.publicKey));
  const witnesses = [
    ...new Set([...recorded, ...dids.flatMap(({ exposedWitnesses }) => exposedWitnesses)]),
  ];
  return { hasBegun: keyring.exposure !== '', dids, witnesses };
}

export function exposureOfDid(
  identity: Identity,
  keyring: Keyring,
  now: number,
): DidExposure | null {
  const { head, theft } = identity;
  const { exposureStatus, concerns, needsNewPhrase } = assess(identity, keyring, now);
  if (!exposureStatus) return null;
  const canRepair = exposureStatus !== 'taken' && !needsNewPhrase;
  return {
    identity: summaryOf(identity, keyring, now),
    state: exposureStatus,
    edits: canRepair ? repairOf(identity, concerns, keyring) : [],
    uncertainKeys: (canRepair ? concerns.uncertain : []).map((use) => ({
      mark: use.mark,
      name: nameOfUse(use, head.version),
      origin: use.origin,
      ...remediesFor(use, head, keyring),
    })),
    exposedWitnesses: concerns.exposedWitnesses,
    leftovers: concerns.leftovers.map((leftover) => {
      const { mark, words, canKeep } = leftover;
      return { mark, words, canKeep, canUndo: canUndo(leftover) };
    }),
    theft: theft && { needsNewPhrase, isHostSecured: theft.isHostSecured },
  };
}

/** `mark` is of a key that is in doubt, or of a leftover that may stay. */
export function keep(identity: Identity, mark: string, keyring: Keyring): Change[] {
  const { uncertain, leftovers } = concernsOf(identity.head, identity, keyring);
  const { theft } = identity;
  if (theft && leftovers.some((leftover) => leftover.mark === mark && leftover.canKeep))
    return saveIdentity({ ...identity, theft: { ...theft, kept: [...theft.kept, mark] } });
  if (!uncertain.some((use) => use.mark === mark))
    throw new LogbookError(
      'stale_change',
      "That is known to be exposed or to be a thief's, or is no longer in doubt.",
    );
  const declaredKeys = withDeclaredKeys(identity, [{ mark, exposure: keyring.exposure }]);
  return saveIdentity({ ...identity, declaredKeys });
}
