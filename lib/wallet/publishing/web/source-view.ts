import { codedError, type LogbookError } from '../../../data/error';
import { Exchange, type Outgoing, type Reply } from '../../../network/exchange';
import { isWebPage } from './served-file';
import type { Source } from './uploaders/uploader';

/** The site as it will be once it has caught up with its source. Other addresses are fetched as usual. */
class SourceView extends Exchange {
  /** By URL. */
  readonly failures = new Map<string, unknown>();

  constructor(
    readonly source: Source,
    private readonly site: Exchange,
  ) {
    super(site.network);
  }

  override async send(url: string, outgoing?: Outgoing): Promise<Reply> {
    if (!this.source.covers(url)) return this.site.send(url, outgoing);
    const reply = await this.source.read(url).catch((error: unknown) => {
      this.failures.set(url, error);
      throw error;
    });
    return reply ? { ...reply, allowsAnyOrigin: true } : this.site.send(url, outgoing);
  }
}

/** `found` may take one of `failedUrls` for a file that is missing. */
type SourceReading<Found> =
  | { found: Found; failedUrls: string[]; error?: LogbookError }
  | { found?: undefined; failedUrls?: undefined; error: LogbookError };

/** Runs a check of a site on its source. */
export async function throughSource<Found>(
  source: Source,
  site: Exchange,
  check: (exchange: Exchange) => Promise<Found>,
): Promise<SourceReading<Found>> {
  const view = new SourceView(source, site);
  try {
    const found = await check(view);
    const [error] = [...view.failures.values()].map(codedError);
    return { found, failedUrls: [...view.failures.keys()], error };
  } catch (thrown) {
    return { error: codedError(thrown) };
  }
}

export function isSourceView(exchange: Exchange): boolean {
  return exchange instanceof SourceView;
}

/** Some hosts answer every unknown address with a web page. In a repository, one is someone's file. */
export function isFallbackPage(exchange: Exchange, file: string | Uint8Array): boolean {
  const isRepository = exchange instanceof SourceView && exchange.source.build !== undefined;
  return !isRepository && isWebPage(file);
}
