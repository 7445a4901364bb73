// Fetches and checks the status lists of one verification, each of them once.
import { readSignedFile } from '../../credentials/signed-file';
import { codedError, LogbookError } from '../../data/error';
import { asList, isJsonObject } from '../../data/json';
import { MIB } from '../../data/limits';
import { parseDidUrl } from '../../did/address/did-url';
import { Exchange, requireFound } from '../../network/exchange';
import type { HistoryCache } from '../../resolver/cache/history-cache';
import type { Network } from '../../resolver/options';
import { resolveUrl } from '../../resolver/resolve';
import { fetchLinkedFile } from '../../resolver/sources/linked-files';
import { signedOf } from '../signature';
import { Judge } from '../signers/judge';
import { signersOnNetwork } from '../signers/signer-source';
import { FOR_ASSERTING, judgeStatement } from '../statement/judge-statement';
import { requireSigner } from '../statement/signed-by';
import { readStatement, type Statement } from '../statement/statement';
import { periodOfClaims, periodOfDocument, periodOfProof } from '../validity';
import type { StatusList, StatusReference } from './list-format';
import { SharedLists, type DatedList } from './shared-lists';

const MAX_LISTS = 64;
const MAX_UNPACKED_BYTES = 64 * MIB;

export interface ListSource {
  /** Gives the file, and the address that a DID URL has led to. */
  fetch(reference: StatusReference, issuer: string): Promise<{ url: string; bytes: Uint8Array }>;
  cache: HistoryCache | undefined;
}

export function listsOnNetwork(network: Network): ListSource {
  const exchange = new Exchange(network);
  return {
    cache: network.cache,
    async fetch({ url, format: { accept } }) {
      if (url.startsWith('did:')) {
        const didUrl = parseDidUrl(url);
        let resolution = await resolveUrl(didUrl, exchange);
        if ((resolution.plainDocument?.id ?? didUrl.did) !== didUrl.did) {
          // A former address may not know of later moves, and would lead to an outdated list.
          const did = await new Judge(signersOnNetwork(network)).presentNameOf(didUrl.did);
          resolution = await resolveUrl({ ...didUrl, did }, exchange);
        }
        return fetchLinkedFile(didUrl, resolution, exchange);
      }
      const { href } = new URL(url);
      return {
        url,
        bytes: requireFound(await exchange.send(href, { headers: { accept } }), href).body,
      };
    },
  };
}

export class StatusLists {
  private readonly lists = new Map<string, Promise<StatusList>>();
  private unpackedBytes = 0;

  /** A list speaks of today, so `judge` must judge as of now. */
  constructor(
    private readonly source: ListSource,
    private readonly judge: Judge,
  ) {}

  async get(reference: StatusReference, issuer: string): Promise<StatusList> {
    const name = JSON.stringify([
      issuer,
      reference.url,
      reference.format.accept,
      this.judge.contextsMark,
    ]);
    const known = this.lists.get(name);
    if (known) return known;
    if (this.lists.size >= MAX_LISTS)
      throw new LogbookError('too_large', `Only ${MAX_LISTS} lists are read at a time.`);
    const { cache } = this.source;
    const read = (): Promise<DatedList> => this.read(reference, issuer);
    const list = cache ? SharedLists.of(cache).get(name, read) : read().then((dated) => dated.list);
    this.lists.set(name, list);
    return list;
  }

  private async read(reference: StatusReference, issuer: string): Promise<DatedList> {
    const { url, bytes } = await this.source.fetch(reference, issuer).catch((cause: unknown) => {
      const { code, message } = codedError(cause);
      throw new LogbookError(code === 'too_large' ? code : 'status_unreachable', message, {
        cause,
      });
    });
    const statement = readStatement(readSignedFile(bytes));
    const { main, all, warnings } = await judgeStatement(statement, FOR_ASSERTING, this.judge);
    // Across a move, either may have the older name.
    if (main.did !== issuer && !(await this.judge.isNowNamed(issuer, main.movedTo ?? main.did)))
      requireSigner(main.did, issuer, "The credential's issuer");
    const list = await reference.format.read(statement, [reference.url, url], (size) =>
      this.spend(size),
    );
    return {
      list: { ...list, warnings: [...signedOf(main, all).warnings, ...warnings, ...list.warnings] },
      endsAt: endOf(statement),
    };
  }

  private spend(bytes: number): void {
    if ((this.unpackedBytes += bytes) <= MAX_UNPACKED_BYTES) return;
    const message = `Together, the lists unpack to over ${MAX_UNPACKED_BYTES / MIB} MiB.`;
    throw new LogbookError('too_large', message);
  }
}

/** The earliest end that a judged statement or one of its proofs names, in milliseconds. */
function endOf({ parts, token, content }: Statement): number {
  const periods = [
    ...parts.map((part) => periodOfDocument(part, { isPlain: true })),
    ...(token
      ? [periodOfClaims(content)]
      : asList(content.proof).filter(isJsonObject).map(periodOfProof)),
  ];
  return Math.min(...periods.map(({ until = Infinity }) => until * 1000));
}
