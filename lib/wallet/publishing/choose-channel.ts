import type { DidMethod, Medium } from '../../did/method/method';
import { methodOf } from '../../methods/registry';
import { requireIdentity } from '../identities/identity';
import type { Wallet } from '../wallet';
import type { Channel } from './channel';
import { nodeChannel } from './node/node-channel';
import { webChannel } from './web/web-channel';

const CHANNELS: Record<Medium, Channel> = { web: webChannel, ledger: nodeChannel };

export function channelFor({ medium }: DidMethod): Channel {
  return CHANNELS[medium];
}

export async function channelOf(wallet: Wallet, id: string): Promise<Channel> {
  return channelFor(methodOf((await requireIdentity(wallet, id)).head.version));
}
