import * as v from 'valibot';
import type { KeyType } from '../../crypto/key-types';
import type { Problem } from '../../data/error';
import { wholeNumberSchema } from '../../data/schema';
import type { DidDocument } from '../../did/document/document';
import type { Relationship } from '../../did/document/relationships';
import { FORMATS, type Control, type Format } from '../../did/log/version';
import type { Capabilities } from '../../did/method/capabilities';
import type { Whereabouts } from '../../did/method/method';
import { witnessPolicySchema, type Edit } from '../edits';
import {
  byIdSchema,
  despiteSchema,
  fileTextSchema,
  idSchema,
  lineSchema,
  nameSchema,
} from '../fields';
import type { STATUSES } from '../statuses';

export type Status = (typeof STATUSES)[number];

/** The one thing that a DID needs from its owner now. */
export type NextStep =
  /** Say whether entries from elsewhere were theirs. */
  | 'answer'
  /** The steps after a theft or an exposure. With `succeed`, the DID cannot be won back. */
  | 'secure-host'
  | 'new-phrase'
  | 'repair'
  | 'decide'
  | 'succeed'
  | 'gather-approvals'
  | 'redate'
  /** Read what an upload would destroy, and agree to it or not. */
  | 'weigh-losses'
  | 'publish'
  | 'wait'
  | 'check'
  | 'none';

/** Only `clear` says that the host has been seen to serve the DID with nothing in doubt. */
export type ExposureStatus =
  'taken' | 'unanswered' | 'exposed' | 'undecided' | 'unpublished' | 'clear';

export const ALARM_KINDS = ['foreign', 'fork', 'rollback', 'gone'] as const;

export type AlarmKind = (typeof ALARM_KINDS)[number];

/** Where the key for the next entry is: in the vault, on a paper phrase, or with someone else. */
export type Custody = 'wallet' | 'paper' | 'none';

export interface IdentitySummary extends Whereabouts {
  id: string;
  name: string;
  did: string;
  status: Status;
  /** Unless it has been dismissed. */
  alarm: { kind: AlarmKind; since: number } | null;
}

export interface IdentityListing {
  /** The first of those that match, by name. */
  identities: IdentitySummary[];
  found: number;
  total: number;
  damaged: number;
}

export interface KeyView {
  id: string;
  type: KeyType | undefined;
  publicKey: string | undefined;
  relationships: Relationship[];
  isHeld: boolean;
  /** The name of the colleague whose key it is. */
  holder?: string;
  /** It stays only so that what it has signed still verifies. */
  isRetired: boolean;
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

export interface FormerAddress {
  /** The DID's name there. */
  did: string;
  address: string;
  /** The did:web that it had there, if that is still published. */
  twinDid: string | null;
  /** It is published, checked and watched. */
  isKept: boolean;
}

export interface IdentityDetail extends IdentitySummary {
  next: NextStep;
  /** After an exposure or a theft. */
  exposureStatus: ExposureStatus | null;
  format: Format;
  /** The narrower rules that this DID was created under, if any. */
  profile: { name: string; about: string } | null;
  capabilities: Capabilities;
  versionId: string;
  entries: number;
  deactivated: boolean;
  /** It still resolves, and can never change. */
  isRetired: boolean;
  /** The name of the file in which its credentials are published. */
  whoisName: string;
  custody: Custody;
  /** The next update key is from a phrase of the wallet that is not its main one. */
  isOnOtherPhrase: boolean;
  /** Where the recovery key is, in a format that has one. */
  recoveryCustody: Custody | null;
  document: DidDocument;
  keys: KeyView[];
  services: ServiceView[];
  aliases: string[];
  control: Control;
  updateKeys: UpdateKeyView[];
  twinDid: string | null;
  /** The addresses that the DID has left, the latest first. */
  formerAddresses: FormerAddress[];
  /** The DID's own origin, if it proves that the domain is its own. */
  linkedOrigin: string | null;
  hasDraft: boolean;
  /** Someone else has, or has had, a part in it. */
  isShared: boolean;
  /** The user has asked to join it, or has been removed from it. */
  membership: 'asked' | 'removed' | null;
  /** A change of the user's that was dropped for a colleague's, and can be made again. */
  overtaken: { edits: Edit[]; sentences: string[] } | null;
  /** A shorter form of the DID, which resolves once it is anchored. */
  shortDid: string | null;
  isEarlier: boolean;
  /** The format that the log can continue in. */
  upgradesTo: Format | null;
}

export interface AddressPreview {
  did: string;
  logUrl: string;
  isLocal: boolean;
  /** The name of a DID in this wallet whose log has that very URL. */
  takenBy: string | null;
  /** Who would refuse a DID at this address, though it is valid. */
  cautions: string[];
}

export interface TimelineEntry {
  number: number;
  versionId: string;
  time: string;
  sentences: string[];
  /** Who signed it, in words, if the DID is shared. */
  signedBy?: string;
  /** A colleague's key signed it, and not the user's. */
  isColleagues?: boolean;
  /** The entry's exact text. */
  text: string;
}

export interface Timeline {
  /** Newest first. */
  entries: TimelineEntry[];
  total: number;
  warnings: Problem[];
}

const formatSchema = v.optional(v.picklist(FORMATS), FORMATS[0]);
/** As `methods.list` gives it. */
const profileSchema = v.optional(idSchema);

export const identityRequests = {
  'address.preview': v.object({
    address: lineSchema,
    format: formatSchema,
    profile: profileSchema,
  }),
  'identities.list': v.object({
    search: v.optional(lineSchema, ''),
    limit: v.optional(wholeNumberSchema, 25),
  }),
  'identity.create': v.object({
    name: nameSchema,
    format: formatSchema,
    profile: profileSchema,
    address: v.optional(lineSchema, ''),
    /** The id of a DID whose document the new one takes over. */
    succeeds: v.optional(idSchema),
    /** The did.json of a did:web that becomes the new DID's twin. It decides the address. */
    adopts: v.optional(fileTextSchema),
    preRotation: v.optional(v.boolean(), true),
    portable: v.optional(v.boolean(), true),
    twin: v.optional(v.boolean(), false),
    witnessPolicy: v.optional(v.nullable(witnessPolicySchema), null),
    paperPhrase: v.optional(lineSchema),
    despite: despiteSchema,
  }),
  'identity.get': byIdSchema,
  'identity.rename': v.object({ id: idSchema, name: nameSchema }),
  'identity.timeline': v.object({ id: idSchema, limit: wholeNumberSchema }),
};

export interface IdentityResults {
  'address.preview': AddressPreview;
  'identities.list': IdentityListing;
  'identity.create': { id: string };
  'identity.get': IdentityDetail;
  'identity.rename': null;
  /** `notSignedHere` and `disowned` have versionIds. */
  'identity.timeline': Timeline & { notSignedHere: string[]; disowned: string[] };
}
