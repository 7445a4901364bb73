import type { DidMethod } from '../../did/method/method';
import type { Version } from '../../did/log/version';
import type { PublishingView, SiteFile } from '../../protocol/api/publishing';
import type { Params } from '../../protocol/wallet-api';
import type { History } from '../../resolver/history/history';
import type { Identity } from '../identities/identity';
import type { Wallet } from '../wallet';
import type { Comparison } from './comparison';

export type QuickCheck = Pick<Comparison, 'hostTime'>;

/** How a DID's entries reach the world: as files on a host, or as operations through a node. */
export interface Channel {
  /** Looks, and records what it finds. */
  inspect(wallet: Wallet, id: string, timeoutMs?: number): Promise<Comparison>;
  /** A quick look, where that can show that nothing has changed there since the last. */
  quickCheck?(
    wallet: Wallet,
    identity: Identity,
    timeoutMs: number,
  ): Promise<QuickCheck | undefined>;
  /** The time at the other end, where entries have dates and it can be read. */
  readClock?(wallet: Wallet, identity: Identity): Promise<number | undefined>;
  /** What is published of a DID that the wallet may not have yet, whatever its dates. */
  fetchHistory(wallet: Wallet, method: DidMethod, did: string): Promise<History>;
  /** Whether a fetched history that ends in `head` is known to be what is published. */
  isPublished(head: Version): boolean;
  publish(wallet: Wallet, request: Params<'host.publish'>): Promise<void>;
  /** Refuses a download that would destroy something on the host, once it is uploaded. */
  guardDownload?(wallet: Wallet, id: string, former?: string): Promise<void>;
  /** Tells those who follow the DID of what a check has found to be published. */
  announce?(wallet: Wallet, id: string, found: Comparison): Promise<void>;
  export(wallet: Wallet, id: string, former?: string): Promise<SiteFile[]>;
  view(
    wallet: Wallet,
    identity: Identity,
    did: string,
  ): Promise<
    Pick<
      PublishingView,
      'files' | 'unwantedUrls' | 'uploads' | 'defaultUploadUrl' | 'suggestedRepositories'
    >
  >;
}
