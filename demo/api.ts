// What a site's server does with Logbook's library.
import * as v from 'valibot';
import { checkShape, jsonObjectSchema } from '../lib/data/schema';
import {
  HistoryCache,
  LogbookError,
  verifyDocument,
  verifyJwt,
  verifySignIn,
  type JsonValue,
} from '../lib/index';
import { Accounts } from './accounts';
import { Challenges } from './challenges';
import type { DidHost } from './did-host';

export type Endpoint = (body: JsonValue, session: string) => object | Promise<object>;

const NETWORK = {
  // It asks the host every time, so that a revocation counts at once.
  cache: new HistoryCache({ honoursTtl: false }),
  // Only because the demo's own DIDs are under `.localhost`. A real site leaves this out.
  allowLocalhost: true,
};

const signInSchema = v.variant('format', [
  v.object({
    did: v.string(),
    format: v.literal('data-integrity'),
    presentation: jsonObjectSchema,
  }),
  v.object({ did: v.string(), format: v.literal('jwt'), jwt: v.string() }),
]);
const fileSchema = v.pipe(
  v.string(),
  v.transform((base64) => Buffer.from(base64, 'base64')),
);

export function endpointsFor(origin: string, host: DidHost): Map<string, Endpoint> {
  const [challenges, accounts] = [new Challenges(), new Accounts(NETWORK)];
  return new Map<string, Endpoint>(
    Object.entries({
      '/api/challenge': (_body, session) => ({ challenge: challenges.issue(session) }),

      async '/api/sign-in'(body, session) {
        const challenge = challenges.spend(session);
        if (challenge === undefined) {
          throw new LogbookError('wrong_challenge', 'The challenge is used up. Start again.');
        }
        // What a sign-in holds is read from the result's `credentials`, and never from `body`.
        const signed = await verifySignIn(read(signInSchema, body), {
          origin,
          challenge,
          ...NETWORK,
        });
        return { ...signed, account: await accounts.numberOf(signed.did) };
      },

      '/api/document': (body) => verifyDocument(read(jsonObjectSchema, body), NETWORK),

      '/api/token': (body) => verifyJwt(read(v.string(), body), { audience: origin, ...NETWORK }),

      '/api/upload'(body) {
        const files = read(
          v.object({ log: fileSchema, witnessFile: v.optional(fileSchema) }),
          body,
        );
        return host.publish(files.log, files.witnessFile);
      },
    } satisfies Record<string, Endpoint>),
  );
}

function read<Value>(schema: v.GenericSchema<unknown, Value>, body: JsonValue): Value {
  return checkShape(schema, body, 'invalid_request', 'The request is malformed');
}
