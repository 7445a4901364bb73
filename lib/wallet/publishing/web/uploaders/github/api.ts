import type { paths } from '@octokit/openapi-types';
import * as v from 'valibot';
import { codedError } from '../../../../../data/error';
import { checkShape } from '../../../../../data/schema';
import { isSuccess, type Exchange } from '../../../../../network/exchange';
import type { Answer, Method, Path, PathParameters, RequestBody } from './operations';
import { RecentWrites } from './recent-writes';
import { movedRepository, refusalOf } from './refusals';

const API = 'https://api.github.com';
const errorSchema = v.object({ message: v.string() });

interface Call<Operation, Read> {
  path: Omit<PathParameters<Operation>, 'owner' | 'repo'> & Record<string, string>;
  body?: RequestBody<Operation>;
  /** It may ask for nothing that GitHub does not promise. */
  reads: v.GenericSchema<unknown, Read> &
    (Answer<Operation, 200 | 201> extends NoInfer<Read> ? unknown : never);
}

/** Calls about one repository. Each refusal is a coded error that names its cause and its fix. */
export class GitHubApi {
  constructor(
    /** `owner/name` */
    readonly repository: string,
    private readonly token: string,
    private readonly exchange: () => Exchange,
  ) {}

  recentWritesTo(branch: string): RecentWrites {
    const connection = this.exchange().network.fetch ?? fetch;
    return new RecentWrites(connection, `${this.repository.toLowerCase()} ${branch}`);
  }

  async call<P extends Path, M extends Method<P>, Read>(
    method: M,
    template: P,
    { path, body, reads }: Call<paths[P][M], Read>,
  ): Promise<Read> {
    const address = template
      .replace('{owner}/{repo}', this.repository)
      .replace(/\{(\w+)\}/g, (_, name: string) =>
        (path[name] ?? '').split('/').map(encodeURIComponent).join('/'),
      );
    const reply = await this.exchange()
      .send(API + address, {
        method: method.toUpperCase(),
        // No X-GitHub-Api-Version: GitHub's answer to a CORS preflight has not always allowed it.
        headers: {
          accept: 'application/vnd.github+json',
          authorization: `Bearer ${this.token}`,
          ...(method !== 'get' && { 'content-type': 'application/json' }),
        },
        body: method === 'get' ? undefined : JSON.stringify(body),
      })
      .catch((error: unknown) => {
        throw codedError(error).code === 'redirected' ? movedRepository(this.repository) : error;
      });
    const answer = jsonIn(reply.body);
    if (isSuccess(reply.status))
      return checkShape<Read>(
        reads,
        answer,
        'http_error',
        "GitHub's answer cannot be read",
        'Try again later.',
      );
    throw refusalOf(reply, v.is(errorSchema, answer) ? answer.message : '', this.repository);
  }
}

/** For a `catch`: gives `undefined` for the refusals named, and throws the rest on. */
export function unless(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (codes.includes(codedError(error).code)) return undefined;
    throw error;
  };
}

function jsonIn(body: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}
