import * as v from 'valibot';
import type { JsonObject } from '../../data/json';
import type { BrowsingContext } from '../browsing-context';
import { byIdSchema, idSchema, lineSchema, noFieldsSchema } from '../fields';
import type { IdentitySummary } from './identities';
import { dangerSchema, type Choice } from './signing';
import type { PublishedCheck, WitnessReview } from './witnessing';

/** What a page wants, in the form that the approval window shows. */
export type RequestedAction =
  | { method: 'connect' }
  | { method: 'signIn'; challenge: string }
  | { method: 'signDocument' | 'signJwt'; content: JsonObject };

export interface SigningView {
  kind: 'signing';
  origin: string;
  context: BrowsingContext;
  ask: RequestedAction;
  /** The likeliest first. */
  choices: Choice[];
}

export interface WitnessingView {
  kind: 'witnessing';
  origin: string;
  /** Or why this wallet cannot approve the log. */
  review: WitnessReview | { obstacle: string };
}

export interface SiteView {
  origin: string;
  /** Where `connectedTo` holds. */
  context: BrowsingContext;
  isBlocked: boolean;
  /** Until the last private window is closed. */
  isBlockedInPrivate: boolean;
  connectedTo: IdentitySummary | null;
  /** In containers and private windows. */
  connectedApart: { context: BrowsingContext; identity: IdentitySummary }[];
  /** Every DID that the site has been given, but for those given in private windows. */
  knownDids: string[];
}

export interface SignatureRecord {
  at: number;
  did: string;
  keyId: string;
  method: 'signIn' | 'signDocument' | 'signJwt' | 'witness';
  /** The challenge, the document, the token's claims or the witnessed version. */
  content: JsonObject;
}

const byOriginSchema = v.object({ origin: lineSchema });

export const siteRequests = {
  'approval.origin': byIdSchema,
  'approval.get': byIdSchema,
  /** Looks at the host of the DID that a page asks the user to witness. */
  'approval.checkHost': byIdSchema,
  'approval.witness': byIdSchema,
  'approval.approve': v.object({
    id: idSchema,
    identityId: idSchema,
    keyId: v.nullable(lineSchema),
    danger: dangerSchema,
  }),
  'approval.reject': v.object({ id: idSchema, block: v.optional(v.boolean(), false) }),
  'sites.list': noFieldsSchema,
  'site.inTab': v.object({ tabId: v.number() }),
  'site.signatures': byOriginSchema,
  /** In every context, unless one is named. */
  'site.disconnect': v.object({ origin: lineSchema, context: v.optional(idSchema) }),
  'site.forget': byOriginSchema,
  'site.setBlocked': v.object({ origin: lineSchema, blocked: v.boolean() }),
};

export interface SiteResults {
  /** Works while locked. `null` once the request is settled or its page has gone. */
  'approval.origin': string | null;
  'approval.get': SigningView | WitnessingView;
  'approval.checkHost': PublishedCheck;
  'approval.witness': null;
  'approval.approve': null;
  'approval.reject': null;
  'sites.list': SiteView[];
  'site.inTab': SiteView | null;
  /** Newest first. */
  'site.signatures': SignatureRecord[];
  'site.disconnect': null;
  'site.forget': null;
  'site.setBlocked': null;
}
