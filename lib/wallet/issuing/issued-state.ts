// What has become of issued credentials. It follows from the DID's facts, and is stored nowhere.
import { keysOf, type DocumentKey } from '../../did/document/document';
import type { IssuedState, IssuedView } from '../../protocol/api/issuing';
import type { Params, Results } from '../../protocol/wallet-api';
import {
  keptDidsOf,
  requireIdentity,
  requireSettled,
  settledOf,
  type Identity,
} from '../identities/identity';
import { siteOf } from '../identities/published';
import { twinAt } from '../identities/known-version';
import {
  isKeyOf,
  joinLists,
  listsAt,
  revocationsOf,
  type ListPlace,
} from '../identities/status-list';
import { Keyring } from '../keys/keyring';
import { concernsOf } from '../status/concerns';
import type { Wallet } from '../wallet';
import { holderOfRow, readRegister, replacedIn } from './register';
import { rowsToReissue } from './reissue';

export function revocationsIn({ statusLists }: Identity, { name }: ListPlace): Set<number> {
  return new Set(statusLists.filter((list) => list.name === name).flatMap(revocationsOf));
}

/** It also makes the list known, so that it is published. */
export function withRevocations(identity: Identity, list: ListPlace, revoked: number[]): Identity {
  return {
    ...identity,
    statusLists: joinLists(identity.statusLists, [{ ...list, revoked, seen: [] }]),
  };
}

/** Why the credentials of a list no longer verify, or must not be relied on. */
export function lapseOf(identity: Identity, keyring: Keyring, list: ListPlace): string | null {
  const known = requireSettled(identity);
  const { document, deactivated } = known.version;
  const isListed = (key: DocumentKey): boolean =>
    isKeyOf(list, key) && key.relationships.includes('assertionMethod');
  if (deactivated) return 'The DID is deactivated.';
  if (!keysOf(document).some(isListed)) return 'The key that signed them has been revoked.';
  if (concernsOf(known, identity, keyring).exposed.some(({ mark }) => mark === list.publicKey))
    return 'The key that signed them is exposed, and has to be revoked.';
  if (!keptDidsOf(identity).includes(list.did))
    return 'They name an address that the DID has given up.';
  if (list.issuer !== list.did && !twinAt(known, list.did))
    return 'They were signed as the did:web twin, which was dropped.';
  return null;
}

export async function registerOf(
  wallet: Wallet,
  { id, search, limit }: Params<'register.get'>,
): Promise<Results['register.get']> {
  const [identity, keyring] = [await requireIdentity(wallet, id), await Keyring.openSound(wallet)];
  const register = await readRegister(wallet, id);
  const words = searchable(search).split(/\s+/).filter(Boolean);
  const replaced = replacedIn(register);
  const published = keptDidsOf(identity).flatMap((did) =>
    listsAt(settledOf(identity) ?? identity.head, identity.statusLists, did),
  );
  const views = register.map(({ batch, rows }) => {
    const { batchId, createdAt, count, signed, list, template } = batch;
    const lapse = lapseOf(identity, keyring, list);
    const [revoked, served] = [
      revocationsIn(identity, list),
      new Set(siteOf(identity, list.did).lists[list.name]),
    ];
    const stateOf = (position: number, index: number): IssuedState => {
      if (served.has(index)) return 'revoked';
      if (revoked.has(index))
        return published.some(({ name }) => name === list.name) ? 'revoking' : 'stranded';
      return position >= signed ? 'unsigned' : lapse ? 'lapsed' : 'issued';
    };
    const titles = [...new Set(rows.map((row) => holderOfRow(batch, row).title))];
    const isReissued =
      rows.some(({ uuid }) => replaced.has(uuid)) &&
      rowsToReissue(
        { batch, rows },
        replaced,
        new Set(identity.statusLists.find(({ name }) => name === list.name)?.revoked),
        wallet.platform.now(),
      ).length === 0;
    const title = titles.length > 1 ? `${titles[0] ?? ''}, and others` : (titles[0] ?? '');
    const found = rows.filter(({ cells, uuid }) => {
      const text =
        words.length > 0
          ? searchable(
              [
                ...cells,
                template.shared.title,
                template.shared.holderName,
                template.shared.email,
                uuid,
              ].join(' '),
            )
          : '';
      return words.every((word) => text.includes(word));
    });
    return {
      batch: {
        batchId,
        title,
        createdAt,
        count,
        signed,
        lapse,
        hasRows: !batch.isCopy,
        isReissued,
      },
      found: found.length,
      issued: found.slice(0, limit).map((row): IssuedView => {
        const { position, index } = row;
        return {
          ...holderOfRow(batch, row),
          batchId,
          position,
          createdAt,
          state: stateOf(position, index),
        };
      }),
    };
  });
  return {
    batches: views.map(({ batch }) => batch),
    issued: views.flatMap(({ issued }) => issued).slice(0, limit),
    found: views.reduce((sum, { found }) => sum + found, 0),
  };
}

/** Without case and accents. */
function searchable(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
