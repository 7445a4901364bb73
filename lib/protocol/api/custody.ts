import * as v from 'valibot';
import type { Problem } from '../../data/error';
import type { JsonObject } from '../../data/json';
import type { Format } from '../../did/log/version';
import type { Edit } from '../edits';
import {
  byIdSchema,
  despiteSchema,
  fileTextSchema,
  idSchema,
  lineSchema,
  nameSchema,
  noFieldsSchema,
} from '../fields';
import type { ExposureStatus, Custody, IdentitySummary } from './identities';
import type { PhraseStatus } from './vault';

export interface ImportPreview {
  did: string;
  format: Format;
  entries: number;
  deactivated: boolean;
  isRetired: boolean;
  /** The name under which the wallet already has this DID, if it does. */
  knownAs: string | null;
  /** Each key that the DID uses now, and where its secret was found. */
  keys: { label: string; source: 'phrase' | 'paper' | 'imported' | null }[];
  /** Public keys of the given secrets that the DID does not use. Those are not kept. */
  unmatched: string[];
  custody: Custody;
  /** How many credentials of the published whois file the wallet takes over. */
  credentials: number;
  warnings: Problem[];
}

/** A did:web that could be given a history. */
export interface DidWebView {
  did: string;
  /** Of its did.json. */
  url: string;
  /** For `adopts` in `identity.create`. */
  file: string;
  /** What the new DID keeps of it. */
  sentences: string[];
}

export interface ExportedKey {
  publicKeyMultibase: string;
  secretKeyMultibase: string;
  privateKeyJwk: JsonObject;
  privateKeyPem: string;
}

export interface Health {
  /** What would not open, in words. */
  damage: string[];
  /** The ids of DIDs whose record would not open. */
  damagedIdentities: string[];
  /** What the phrase cannot bring back and no backup holds, in words. */
  unsaved: string[];
  /** False if that is only entries waiting to be published, which each DID's status says already. */
  needsBackup: boolean;
  lastBackupAt: number | null;
  /** DIDs whose proof that their domain is theirs ends soon. */
  expiringLinkages: { id: string; name: string }[];
  /** How many DIDs are not yet clear of an exposure. */
  exposedDids: number;
}

/** A key of which the wallet cannot tell whether it is exposed. */
export interface UncertainKey {
  mark: string;
  name: string;
  origin: 'imported' | 'typed' | 'outside' | 'unknown';
  /** Each is empty where it cannot be done. */
  replace: Edit[];
  remove: Edit[];
}

/** Something that a disowned entry did, and that is still so. */
export interface LeftoverView {
  mark: string;
  words: string;
  canUndo: boolean;
  canKeep: boolean;
}

export interface DidExposure {
  identity: IdentitySummary;
  state: ExposureStatus;
  /** They replace the keys that are known to be exposed, and undo the leftovers. */
  edits: Edit[];
  uncertainKeys: UncertainKey[];
  exposedWitnesses: string[];
  leftovers: LeftoverView[];
  /** Set once the owner has disowned an entry. */
  theft: { needsNewPhrase: boolean; isHostSecured: boolean } | null;
}

export interface Exposure {
  hasBegun: boolean;
  dids: DidExposure[];
  /** The DIDs of exposed witness identities. */
  witnesses: string[];
}

export interface PhraseView {
  fingerprint: string;
  status: PhraseStatus;
  addedAt: number;
  /** The names of the DIDs that use one of its keys. */
  usedBy: string[];
}

export interface RestoreReport {
  /** A line for each DID in the backup. */
  restored: string[];
  conflicts: string[];
}

const passwordFields = { password: lineSchema };

const typedPhraseFields = { ...passwordFields, phrase: lineSchema, despite: despiteSchema };
const storedPhraseSchema = v.object({ ...passwordFields, fingerprint: idSchema });

const importFields = {
  source: v.variant('kind', [
    v.object({ kind: v.literal('did'), did: lineSchema }),
    v.object({
      kind: v.literal('log'),
      log: fileTextSchema,
      witnessFile: v.optional(fileTextSchema),
    }),
    v.object({ kind: v.literal('wallet'), id: idSchema }),
  ]),
  keys: v.optional(fileTextSchema, ''),
  /** A phrase other than the wallet's. It is stored only with `keepPhrase`. */
  phrase: v.optional(lineSchema, ''),
  keepPhrase: v.optional(v.boolean(), false),
  despite: despiteSchema,
};

export const custodyRequests = {
  'import.preview': v.object(importFields),
  'import.add': v.object({ ...importFields, name: nameSchema }),
  /** `name` is a did:web or a web address. */
  'didWeb.find': v.object({
    source: v.variant('kind', [
      v.object({ kind: v.literal('name'), name: lineSchema }),
      v.object({ kind: v.literal('file'), file: fileTextSchema }),
    ]),
  }),
  /** `key` is a public key, or a commitment to one. Without `id`, it is a witness's. */
  'key.export': v.object({
    ...passwordFields,
    id: v.optional(idSchema),
    key: lineSchema,
    paperPhrase: v.optional(lineSchema),
  }),
  'identity.losses': byIdSchema,
  'identity.remove': byIdSchema,
  'backup.create': v.object(passwordFields),
  /**
   * Where there is no wallet yet, the backup's password becomes the wallet's. Otherwise the wallet's
   * own is needed too, unless it is the same.
   */
  'backup.restore': v.object({
    ...passwordFields,
    file: fileTextSchema,
    walletPassword: v.optional(lineSchema),
  }),
  'wallet.health': noFieldsSchema,
  'exposure.get': noFieldsSchema,
  /** `phrase` becomes the main one, and every other is marked as exposed. */
  'exposure.begin': v.object({ ...typedPhraseFields, newPassword: v.optional(lineSchema) }),
  'exposure.ofDid': byIdSchema,
  'exposure.hostSecured': byIdSchema,
  /** A key that is in doubt, or a leftover. */
  'exposure.keep': v.object({ id: idSchema, mark: lineSchema }),
  'phrases.list': noFieldsSchema,
  'phrase.add': v.object(typedPhraseFields),
  'phrase.setMain': storedPhraseSchema,
  'phrase.markExposed': storedPhraseSchema,
};

export interface CustodyResults {
  'import.preview': ImportPreview;
  'import.add': { id: string };
  'didWeb.find': DidWebView;
  'key.export': ExportedKey;
  /** What removing the DID would lose for good, in words. */
  'identity.losses': string[];
  'identity.remove': null;
  'backup.create': string;
  'backup.restore': RestoreReport;
  'wallet.health': Health;
  'exposure.get': Exposure;
  'exposure.begin': null;
  /** `null` if the wallet knows of no exposure, and of no theft of this DID. */
  'exposure.ofDid': DidExposure | null;
  'exposure.hostSecured': null;
  'exposure.keep': null;
  /** The main phrase first. */
  'phrases.list': PhraseView[];
  'phrase.add': null;
  'phrase.setMain': null;
  'phrase.markExposed': null;
}
