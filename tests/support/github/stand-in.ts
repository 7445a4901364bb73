// GitHub, as far as publishing to Pages goes: its API over real git repositories, and their sites.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { components } from '@octokit/openapi-types';
import { ROUTES, type Permission } from './routes';
import { Site } from './site';

export const API_HOST = 'api.github.com';
export const TOKEN = 'stand-in-token';
export const TOKEN_WITHOUT_PAGES = 'stand-in-contents-token';
export const READ_ONLY_TOKEN = 'stand-in-read-only-token';

/** As GitHub does, it does not let a browser read the Date header. */
const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'GET, POST, PATCH, PUT, DELETE',
  'access-control-allow-headers': 'Authorization, Content-Type',
  'access-control-expose-headers': 'Retry-After, X-RateLimit-Remaining, X-RateLimit-Reset',
  'access-control-max-age': '86400',
};

export class GitHubStandIn {
  readonly sites = new Map<string, Site>();
  /** Delete one to let it expire. */
  readonly tokens = new Map<string, Permission[]>([
    [TOKEN, ['metadata', 'read', 'write', 'pages']],
    [TOKEN_WITHOUT_PAGES, ['metadata', 'read', 'write']],
    [READ_ONLY_TOKEN, ['metadata', 'read']],
  ]);
  /** Such as `GET api.github.com/repos/alice/site`. */
  readonly requests: string[] = [];
  rateLimit: 'primary' | 'secondary' | undefined;
  /** GitHub's clock. */
  now = () => Date.now();

  constructor(
    private readonly folder: string,
    private readonly buildDelayMs?: number,
  ) {}

  /** Built already. With no files, the repository is empty. */
  addSite(name: string, files: Record<string, string> = { 'index.html': 'Hello' }): Site {
    const site = new Site(
      name,
      this.folder,
      () => this.now(),
      (other) => this.siteNamed(other),
    );
    this.sites.set(name, site);
    if (Object.keys(files).length > 0) site.push(files);
    site.build();
    site.buildDelayMs = this.buildDelayMs;
    return site;
  }

  /** The API takes a name in any case, though Pages does not. */
  siteNamed(name: string): Site | undefined {
    return [...this.sites.values()].find((site) => site.name.toLowerCase() === name.toLowerCase());
  }

  /** For how many days a token lasts that is made by following this link. */
  daysOfToken(link: string): number {
    const days = Number(new URL(link).searchParams.get('expires_in'));
    return Number.isInteger(days) && days >= 1 && days <= 366 ? days : 30;
  }

  /** For a wallet in a unit test. It answers for the API and for every site. */
  readonly fetch = async (url: string | URL, init?: RequestInit): Promise<Response> => {
    const request = new Request(url, init);
    const { host, pathname } = new URL(url);
    this.requests.push(`${request.method} ${host}${pathname}`);
    if (host === API_HOST) return this.answerApi(request);
    const found = this.locate(host + pathname);
    if (found.redirect) return Response.redirect(found.redirect, 301);
    const headers = { 'access-control-allow-origin': '*' };
    return found.file
      ? new Response(readFileSync(join(this.folder, 'www', found.file)), { headers })
      : new Response('<!doctype html><title>Not found</title>', { status: 404, headers });
  };

  /** What Pages has for a host and path: a file under `www`, a redirect, or nothing. */
  locate(address: string): { file?: string; redirect?: string } {
    const sites = [...this.sites.values()]
      .filter(({ pages }) => pages)
      .sort((one, other) => other.defaultPlace.length - one.defaultPlace.length);
    for (const { name, place, defaultPlace } of sites) {
      if (address.startsWith(`${place}/`)) {
        const file = name + decodeURIComponent(address.slice(place.length));
        const path = join(this.folder, 'www', file);
        return existsSync(path) && statSync(path).isFile() ? { file } : {};
      }
      if (address.startsWith(`${defaultPlace}/`))
        return { redirect: `https://${place}${address.slice(defaultPlace.length)}` };
    }
    return {};
  }

  stop(): void {
    for (const site of this.sites.values()) site.cancelBuild();
  }

  private async answerApi(request: Request): Promise<Response> {
    if (request.method === 'OPTIONS') return new Response(null, { status: 204, headers: CORS });
    const granted = this.tokens.get(
      request.headers.get('authorization')?.replace('Bearer ', '') ?? '',
    );
    if (!granted) return refusal(401, 'Bad credentials');
    if (this.rateLimit === 'secondary')
      return refusal(403, 'You have exceeded a secondary rate limit.', { 'retry-after': '120' });
    if (this.rateLimit === 'primary')
      return refusal(403, 'API rate limit exceeded for user ID 1.', {
        'x-ratelimit-remaining': '0',
        'x-ratelimit-reset': String(Math.floor(this.now() / 1000) + 1800),
      });

    const { pathname } = new URL(request.url);
    const route = ROUTES.find(
      ({ method, pattern }) => method === request.method && pattern.test(pathname),
    );
    const path = route?.pattern.exec(decodeURIComponent(pathname))?.groups ?? {};
    const site = this.siteNamed(`${path.owner}/${path.repo}`);
    if (!route || !site) return refusal(404, 'Not Found');
    if (site.isRenamed)
      return refusal(301, 'Moved Permanently', { location: `https://${API_HOST}/repositories/1` });
    if (!granted.includes(route.needs))
      return refusal(403, 'Resource not accessible by personal access token');
    const body: unknown = request.method === 'GET' ? undefined : await request.json();
    const [status, answer] = route.answer(site, path, body) as [number, unknown];
    return Response.json(answer, { status, headers: CORS });
  }
}

function refusal(status: number, message: string, headers = {}): Response {
  const body: components['schemas']['basic-error'] = { message, status: String(status) };
  return Response.json(body, { status, headers: { ...CORS, ...headers } });
}
