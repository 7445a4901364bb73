import * as v from 'valibot';
import type { KeyType } from '../../crypto/key-types';
import type { Problem } from '../../data/error';
import { wholeNumberSchema } from '../../data/schema';
import type { DidDocument } from '../../did/document';
import type { Capabilities } from '../../did/method';
import type { Relationship } from '../../did/relationships';
import type { Control, Format } from '../../did/version';
import { editSchema, witnessPolicySchema } from '../edits';
import { byIdSchema, idSchema, lineSchema, nameSchema, noFieldsSchema } from '../fields';

export type Status =
  | 'needs-witnesses'
  | 'ready'
  | 'live'
  | 'host-behind'
  | 'host-ahead'
  | 'host-differs'
  | 'deactivated';

/** Where the key for the next entry is: in the vault, on a paper phrase, or with someone else. */
export type Custody = 'wallet' | 'paper' | 'none';

export interface IdentitySummary {
  id: string;
  name: string;
  did: string;
  /** The web address, without its scheme. */
  address: string;
  /** Hosted under `.localhost`, so it resolves on this computer only. */
  isLocal: boolean;
  status: Status;
}

export interface KeyView {
  id: string;
  type: KeyType | undefined;
  publicKey: string | undefined;
  relationships: Relationship[];
  isHeld: boolean;
}

export interface ServiceView {
  id: string;
  type: string;
  /** A URL, or JSON text for anything else. */
  endpoint: string;
}

/** Someone who may sign the next entry. */
export interface UpdateKeyView {
  /** A multikey, or its hash while pre-rotation is on. */
  key: string;
  isOwn: boolean;
}

export interface IdentityDetail extends IdentitySummary {
  format: Format;
  capabilities: Capabilities;
  versionId: string;
  entries: number;
  deactivated: boolean;
  custody: Custody;
  document: DidDocument;
  keys: KeyView[];
  services: ServiceView[];
  aliases: string[];
  control: Control;
  updateKeys: UpdateKeyView[];
  twinDid: string | null;
  hasDraft: boolean;
}

export interface AddressPreview {
  did: string;
  logUrl: string;
  isLocal: boolean;
}

export interface Review {
  /** The versionId that the change builds on. Signing is refused if that is no longer the head. */
  basedOn: string;
  sentences: string[];
  cautions: string[];
  /** The document and settings as they will be signed. */
  json: string;
}

export interface TimelineEntry {
  number: number;
  versionId: string;
  time: string;
  sentences: string[];
  /** The entry's exact text. */
  text: string;
}

export interface Timeline {
  /** Newest first. */
  entries: TimelineEntry[];
  total: number;
  warnings: Problem[];
}

const changeFields = {
  id: idSchema,
  edits: v.pipe(v.array(editSchema), v.minLength(1)),
  paperPhrase: v.optional(lineSchema),
};

export const identityRequests = {
  'address.preview': v.object({ address: lineSchema }),
  'identities.list': noFieldsSchema,
  'identity.create': v.object({
    name: nameSchema,
    address: lineSchema,
    preRotation: v.optional(v.boolean(), true),
    portable: v.optional(v.boolean(), true),
    twin: v.optional(v.boolean(), false),
    witnessPolicy: v.optional(v.nullable(witnessPolicySchema), null),
    paperPhrase: v.optional(lineSchema),
  }),
  'identity.get': byIdSchema,
  'identity.rename': v.object({ id: idSchema, name: nameSchema }),
  'identity.timeline': v.object({ id: idSchema, limit: wholeNumberSchema }),

  'change.review': v.object(changeFields),
  'change.sign': v.object({ ...changeFields, basedOn: lineSchema }),
};

export interface IdentityResults {
  'address.preview': AddressPreview;
  'identities.list': IdentitySummary[];
  'identity.create': { id: string };
  'identity.get': IdentityDetail;
  'identity.rename': null;
  'identity.timeline': Timeline;

  'change.review': Review;
  'change.sign': null;
}
