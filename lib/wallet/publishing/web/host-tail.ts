import { codedError } from '../../../data/error';
import { utf8Length } from '../../../data/text-file';
import { didFileUrl } from '../../../did/address/web-location';
import { methodOf } from '../../../methods/registry';
import { isSuccess, type Exchange } from '../../../network/exchange';
import { ownResolving } from '../../identities/address';
import type { Identity } from '../../identities/identity';
import { siteOf } from '../../identities/published';
import { readStoredEntry } from '../../identities/stored-log';
import { hostTimeOf } from '../../looks/host-time';
import type { Wallet } from '../../wallet';
import type { QuickCheck } from '../channel';
import { locationOf } from './site-files';

/**
 * Whether the host's log still ends with the entry that was last seen there. That rules out a
 * change made elsewhere, without verifying a whole log, and mostly without fetching one.
 */
export async function unchangedTail(
  wallet: Wallet,
  identity: Identity,
  exchange: Exchange,
): Promise<QuickCheck | undefined> {
  const { version } = identity.head;
  const method = methodOf(version);
  const { shownLog } = siteOf(identity);
  if (shownLog?.defect !== null || shownLog.entries !== ownResolving(shownLog)) return undefined;
  const { text } = await readStoredEntry(wallet, { ...version, number: shownLog.entries });
  // A few more bytes, for the line end. The Rust did:webplus registry cannot take a suffix range.
  const headers = method.capabilities.registry
    ? undefined
    : { range: `bytes=-${utf8Length(text) + 4}` };
  const url = didFileUrl(locationOf(identity), method.logFileName);
  const reply = await exchange
    .send(url, { headers })
    .catch((error: unknown) => void codedError(error));
  return reply &&
    isSuccess(reply.status) &&
    new TextDecoder().decode(reply.body).trimEnd().endsWith(text)
    ? { hostTime: await hostTimeOf(reply, url, exchange) }
    : undefined;
}
