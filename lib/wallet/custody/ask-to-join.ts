import { codedError, LogbookError } from '../../data/error';
import { isRetired } from '../../did/log/version';
import { capabilitiesOf } from '../../methods/registry';
import type { Params } from '../../protocol/wallet-api';
import { requireHead } from '../../resolver/history/history';
import { unusedJoinKeys, writeJoinRequest } from '../changes/join-request';
import { saveIdentity } from '../identities/identity';
import { readOwnHistory } from '../identities/merge-history';
import { hasPart } from '../identities/trust';
import { findDerivedKeys } from '../keys/find-keys';
import { heldSigners } from '../keys/held-keys';
import { spellingsIn } from '../keys/key-origin';
import { Keyring } from '../keys/keyring';
import type { Wallet } from '../wallet';
import { readSource } from './import-did';
import { mergeImported } from './merge-imported';

/** Adds the DID to the wallet, as one that it can only watch, with a request for whoever can change it. */
export async function askToJoin(
  wallet: Wallet,
  { did, name, contact }: Params<'join.ask'>,
): Promise<{ id: string }> {
  const request: Params<'import.preview'> = {
    source: { kind: 'did', did },
    keys: '',
    phrase: '',
    keepPhrase: false,
    despite: [],
  };
  const { history, url } = await readSource(wallet, request).catch((cause: unknown) => {
    throw codedError(cause).code === 'no_history' ? cannotBeShared() : cause;
  });
  const version = requireHead(history);
  if (!capabilitiesOf(version).people) throw cannotBeShared();
  if (version.deactivated || isRetired(version))
    throw new LogbookError(
      'deactivated',
      'This DID can never change again, so nobody can join it.',
    );

  return wallet.exclusive(async () => {
    const keyring = await Keyring.open(wallet);
    const own = await readOwnHistory(wallet, version.scid);
    const { identity, changes } = await mergeImported(
      wallet,
      own,
      { history, url, credentials: [] },
      { name, keyring, isFromWallet: false },
    );
    const isListed =
      heldSigners(keyring, { version, keys: findDerivedKeys(history.versions, keyring.seeds) })
        .length > 0;
    if (isListed)
      throw new LogbookError(
        'invalid_change',
        'Your recovery phrase can change this DID already. Use "Restore or import".',
      );

    if (hasPart(identity))
      throw new LogbookError(
        'invalid_change',
        'You have a part in this DID already. To get other rights or new keys, have yourself removed, take that in, and then ask again.',
      );

    const keys = unusedJoinKeys(keyring, history.versions);
    const joinRequest = {
      text: writeJoinRequest(version.document.id, keys, keyring),
      marks: Object.values(keys).flatMap(({ publicKey }) => spellingsIn(version, publicKey)),
    };
    const [only, another] = identity.head.past.people.filter(
      ({ id, signer }) => signer !== null && !identity.ownPeople.includes(id),
    );
    const names =
      only && !another && contact ? { [only.id]: contact, ...identity.names } : identity.names;
    await wallet.records.commit([...changes, ...saveIdentity({ ...identity, joinRequest, names })]);
    return { id: identity.id };
  });
}

function cannotBeShared(): LogbookError {
  return new LogbookError(
    'unsupported_feature',
    'Only a did:webvh 1.0 or did:webplus DID can be joined.',
  );
}
