import * as v from 'valibot';
import type { JsonObject } from '../../data/json';
import { byIdSchema, despiteSchema, fileTextSchema, idSchema, lineSchema } from '../fields';
import type { NextStep, Status } from './identities';

/** Something wrong at a host, and what to do about it. */
export interface Fault {
  code: string;
  cause: string;
  fix: string;
  /** The file that it is about, where that is not the log. */
  url?: string;
}

/** What publishing would destroy at one URL. */
export interface Loss {
  url: string;
  /** Of the file as it was seen. Leave to overwrite names it. */
  mark: string;
  /** Of an `unread` file, the host would not say what it holds. */
  kind: 'log' | 'file' | 'credentials' | 'unread';
  sentences: string[];
}

export const uploadProtocolSchema = v.picklist(['webdav', 'registry']);
export type UploadProtocol = v.InferOutput<typeof uploadProtocolSchema> | 'github';

export interface SiteFile {
  /** From the site's root, the file's name last. */
  path: string[];
  url: string;
  content: string;
}

/** How a DID stands at one of its addresses. */
export interface PublishingView {
  /** The DID's name there, if it has moved away. */
  former?: string;
  address: string;
  /** As far as this address alone goes. */
  status: Status;
  next: NextStep;
  /** It has the newest log, and lacks a status list or a revocation. */
  lacksOnlyLists: boolean;
  /** A former address gets a move only after the new one has it. */
  awaitsNewAddress: boolean;
  /** How an upload changes a did.json that Logbook did not write. */
  twinChanges: string[];
  /** In the order in which they must be uploaded. Empty while the first entry is a draft. */
  files: Omit<SiteFile, 'content'>[];

  /** Files that must be deleted from the host. */
  unwantedUrls: string[];
  losses: (Loss & { isAgreed: boolean })[];
  /** The newest entry is dated in the future. */
  isDatedAhead: boolean;
  hasLeftWallet: boolean;
  lastCheck: { at: number; faults: Fault[] } | null;
  /** Where uploads go, if they are set up. The password never comes back out. */
  uploads: {
    url: string;
    username: string;
    protocol: UploadProtocol;
    /** Where in a repository the commits go. */
    site?: { repository: string; branch: string; folder: string[] };
    /** The demo site's, which need no set-up. */
    isDemo?: boolean;
  } | null;
  defaultUploadUrl: string;
  /** Those that a `github.io` address can be served from, the likelier first. */
  suggestedRepositories: string[];
}

export interface CredentialView {
  credentialId: string;
  kind: string;
  issuer: string;
  isAboutDid: boolean;
  isPublished: boolean;
  credential: JsonObject;
}

/** `former` is the DID's name at an address that it has left. Without it, the present one is meant. */
const addressFields = { id: idSchema, former: v.optional(lineSchema) };
const credentialFields = { id: idSchema, credentialId: idSchema };

export const publishingRequests = {
  'identity.export': v.object(addressFields),
  'publishing.get': v.object(addressFields),
  'formerAddress.setKept': v.object({ id: idSchema, former: lineSchema, isKept: v.boolean() }),
  'host.check': v.object({ id: idSchema, notifyWatchers: v.optional(v.boolean(), false) }),
  'host.allowOverwrite': v.object({ id: idSchema, marks: v.array(idSchema) }),
  /** Without `former`, it goes on to the former addresses that have uploads set up. */
  'host.publish': v.object({ ...addressFields, despite: despiteSchema }),
  'uploads.set': v.object({
    ...addressFields,
    url: lineSchema,
    username: lineSchema,
    password: lineSchema,
    protocol: v.optional(uploadProtocolSchema, 'webdav'),
  }),
  /** Tests the token first. An empty token keeps the stored one; an empty branch or folder is asked of GitHub. */
  'uploads.setGitHub': v.object({
    ...addressFields,
    repository: lineSchema,
    token: lineSchema,
    branch: v.optional(lineSchema, ''),
    folder: v.optional(lineSchema, ''),
  }),
  'uploads.remove': v.object(addressFields),
  'credentials.list': byIdSchema,
  'credential.add': v.object({ id: idSchema, file: fileTextSchema }),
  'credential.setPublished': v.object({ ...credentialFields, isPublished: v.boolean() }),
  'credential.remove': v.object(credentialFields),
  'whois.withdraw': byIdSchema,
  /** Takes the credentials of the host's file into the wallet, as published ones. */
  'whois.adopt': byIdSchema,
};

export interface PublishingResults {
  /** In the order in which they must be uploaded. It looks at the host first. */
  'identity.export': SiteFile[];
  'publishing.get': PublishingView;
  'formerAddress.setKept': null;
  'host.check': null;
  'host.allowOverwrite': null;
  'host.publish': null;
  'uploads.set': null;
  'uploads.setGitHub': null;
  'uploads.remove': null;
  /** `obstacle` says why the published ones make no whois file, if they do not. */
  'credentials.list': { credentials: CredentialView[]; obstacle: string | null };
  'credential.add': null;
  'credential.setPublished': null;
  'credential.remove': null;
  'whois.withdraw': null;
  'whois.adopt': null;
}
