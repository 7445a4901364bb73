import { Exchange, type Outgoing, type Reply } from '../../../network/exchange';
import { isWebPage } from './served-file';
import type { Source } from './uploaders/uploader';

/** The site as it will be once it has caught up with its source. Other addresses are fetched as usual. */
class SourceView extends Exchange {
  readonly failures: unknown[] = [];

  constructor(
    readonly source: Source,
    private readonly site: Exchange,
  ) {
    super(site.network);
  }

  override async send(url: string, outgoing?: Outgoing): Promise<Reply> {
    if (!this.source.covers(url)) return this.site.send(url, outgoing);
    const reply = await this.source.read(url).catch((error: unknown) => {
      this.failures.push(error);
      throw error;
    });
    return reply ? { ...reply, allowsAnyOrigin: true } : this.site.send(url, outgoing);
  }
}

/** Runs a check of a site on its source. A read that fails is thrown, and is never a finding. */
export async function throughSource<Found>(
  source: Source,
  site: Exchange,
  check: (exchange: Exchange) => Promise<Found>,
): Promise<Found> {
  const view = new SourceView(source, site);
  const found = await check(view);
  if (view.failures.length > 0) throw view.failures[0];
  return found;
}

export function isSourceView(exchange: Exchange): boolean {
  return exchange instanceof SourceView;
}

/** Some hosts answer every unknown address with a web page. In a repository, one is someone's file. */
export function isFallbackPage(exchange: Exchange, file: string | Uint8Array): boolean {
  const isRepository = exchange instanceof SourceView && exchange.source.build !== undefined;
  return !isRepository && isWebPage(file);
}
