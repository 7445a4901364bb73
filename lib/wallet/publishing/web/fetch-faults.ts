// Why a host does not give a file, told from its answer where the browser shows that.
import type { LogbookError } from '../../../data/error';
import { printable, quote } from '../../../data/printable';
import type { Exchange, Reply } from '../../../network/exchange';
import type { Fault } from '../../../protocol/api/publishing';
import { UPLOAD_AGAIN } from './faults';
import { isWebPage } from './served-file';

const ALLOW_ORIGIN = 'access-control-allow-origin';
/** Of an error page, as much as names its maker. */
const PAGE_START_BYTES = 4096;

export function fetchFault(error: LogbookError, url: string, reply: Reply | undefined): Fault {
  return {
    code: error.code,
    cause: error.message,
    fix: fixFor(error, url, reply),
    ...knownCause(url, reply),
  };
}

/** As `fetchFault`, and it finds out where a redirect leads. */
export async function logFetchFault(
  exchange: Exchange,
  error: LogbookError,
  url: string,
  reply: Reply | undefined,
): Promise<Fault> {
  const fault = fetchFault(error, url, reply);
  if (error.code !== 'redirected') return fault;
  const destination = await exchange.destinationOf(url);
  const whereTo = destination === undefined ? '' : ` to ${printable(destination)}`;
  return { ...fault, cause: `${url} redirects${whereTo}, and resolvers do not follow redirects.` };
}

export function uncheckedFile(url: string, error: LogbookError, reply: Reply | undefined): Fault {
  const fault = { ...fetchFault(error, url, reply), code: 'unchecked_file', url };
  if (!isRefusedByS3(reply)) return fault;
  // This file may be one that should be gone, so uploading it is no cure.
  const fix =
    'Amazon S3 answers 403 for a file that is missing. Upload it if Logbook lists it. Otherwise have the host answer 404, so that Logbook can tell that it is gone.';
  return { ...fault, fix };
}

export function missingCors(url: string, { headers }: Reply): Fault {
  const sent = headers.get(ALLOW_ORIGIN) ?? '';
  if (sent.includes(',')) {
    return {
      code: 'cors_doubled',
      cause: `${url} is served with the header Access-Control-Allow-Origin doubled, as ${quote(sent)}. Browsers refuse that.`,
      fix: 'Two rules of the host or its proxy each add the header. Remove one.',
    };
  }
  const onS3 = isFromS3(headers)
    ? ' Amazon S3 sends it only to web pages, so if you have set it there, all is well.'
    : '';
  return {
    code: 'cors_missing',
    cause: `${url} is served without the header "Access-Control-Allow-Origin: *", so resolvers in web pages cannot read it.`,
    fix: `Add that header in the host's settings.${onS3}`,
  };
}

function knownCause(url: string, reply: Reply | undefined): Partial<Fault> {
  if (!reply) return {};
  const { status, headers, body } = reply;
  const { pathname } = new URL(url);
  if (headers.get('cf-mitigated') === 'challenge') {
    return {
      cause: `Cloudflare answers ${url} with a challenge, which no resolver can pass.`,
      fix: `In Cloudflare, exempt ${pathname} and the files beside it from bot protection, with a rule that skips it.`,
    };
  }
  if (status !== 200 || !isWebPage(body)) return {};
  return {
    cause: `${url} answers with a web page, as a single-page app does for every address that it does not know.`,
    fix: `Upload the file. If you have, exempt ${pathname} from the rule that falls back to index.html.`,
  };
}

function fixFor({ code }: LogbookError, url: string, reply: Reply | undefined): string {
  switch (code) {
    case 'not_found':
      return `Upload the file under exactly that name.${whyHidden(url, reply)}`;
    case 'redirected':
      return 'Serve the file at this very address, or move the DID to the other. Look for a rule that adds or removes "www" or a slash. GitHub Pages redirects a github.io address once the site has a custom domain.';
    case 'unreachable':
      return "Check your connection, the name and the host's certificate. Until you allow Logbook access to the host, a missing or doubled Access-Control-Allow-Origin header looks the same.";
    case 'http_error':
      return isRefusedByS3(reply)
        ? `Upload ${url.slice(url.lastIndexOf('/') + 1)}: Amazon S3 answers 403 for a file that is missing. If it is there, make it readable by everyone.`
        : 'Make the file readable by everyone, with no sign-in. Some hosts refuse every folder whose name starts with a dot.';
    case 'timeout':
      return 'Try again later.';
    default:
      return UPLOAD_AGAIN;
  }
}

/** For a file that may be there all the same. */
function whyHidden(url: string, reply: Reply | undefined): string {
  const server = reply?.headers.get('server') ?? '';
  const extension = /\.(jsonl|vp)$/.exec(url)?.[0];
  const isIis =
    /IIS/.test(server) || /404\.3|404 - File or directory not found/.test(startOf(reply));
  if (isIis && extension !== undefined)
    return ` If it is there: IIS answers 404 for a kind of file that it does not know. Add the MIME type ${extension === '.vp' ? 'application/vp' : 'text/jsonl'} for ${extension}, under staticContent in web.config.`;
  if (!url.includes('/.well-known/')) return '';
  const place = ' It goes in a folder named .well-known, with the dot, at the top of your site.';
  const mayBeGitHub = server === '' || /github/i.test(server + new URL(url).host);
  return mayBeGitHub
    ? `${place} GitHub Pages hides .well-known until it is in the "include" list of _config.yml. Keep what that list has.`
    : place;
}

function isRefusedByS3(reply: Reply | undefined): boolean {
  if (reply?.status !== 403) return false;
  return isFromS3(reply.headers) || startOf(reply).includes('<Code>AccessDenied</Code>');
}

function isFromS3(headers: Headers): boolean {
  return headers.get('server') === 'AmazonS3' || headers.has('x-amz-request-id');
}

function startOf(reply: Reply | undefined): string {
  return new TextDecoder().decode(reply?.body.subarray(0, PAGE_START_BYTES));
}
