import * as v from 'valibot';
import type { Problem } from '../../data/error';
import type { DidDocument } from '../../did/document/document';
import type { SignedVerdict } from '../../lookup/check-signed';
import type { Resource } from '../../lookup/dereference';
import type { DomainCheck } from '../../lookup/linked-domains';
import type { DocumentMetadata } from '../../resolver/resolution';
import { fileTextSchema, lineSchema } from '../fields';
import type { KeyView, ServiceView, Timeline } from './identities';

export type ResourceView =
  | Exclude<Resource, { kind: 'file' }>
  /** `text` is the start of the file, if it is text. */
  | { kind: 'file'; url: string; contentType: string; size: number; text: string | null };

/** A document in words. Each list is cut short if it is very long. */
export interface Contents {
  keys: Omit<KeyView, 'isHeld' | 'isRetired'>[];
  services: ServiceView[];
  aliases: string[];
  isCutShort: boolean;
}

/** What the resolver found. Each part is there if it was reached. */
export interface Findings {
  error?: Problem;
  warnings: Problem[];
  document?: DidDocument | null;
  contents?: Contents;
  claimsDomains: boolean;
  /** Absent where the document may not be today's, as with a file or an earlier version. */
  domains?: DomainCheck[];
  metadata?: DocumentMetadata;
  resource?: ResourceView;
  timeline?: Timeline;
  /** The host is gone, and the DID is of a kind that watchers keep. */
  mayAskWatcher?: boolean;
  /** The host that could not be read, to which the user may grant access. */
  unreachable?: string;
}

export interface SignedFindings {
  verdict: SignedVerdict;
  /** The hosts of signers and status lists that could not be read. The user may grant access to them. */
  unreachable: string[];
}

export const resolverRequests = {
  'resolver.resolve': v.object({
    didUrl: lineSchema,
    forgets: v.optional(v.boolean()),
    watcher: v.optional(lineSchema),
  }),
  'resolver.verify': v.object({ log: fileTextSchema, witnessFile: v.optional(fileTextSchema) }),
  /** `at` is in milliseconds since 1970. */
  'signature.verify': v.object({ file: fileTextSchema, at: v.optional(v.number()) }),
};

export interface ResolverResults {
  'resolver.resolve': Findings;
  'resolver.verify': Findings;
  'signature.verify': SignedFindings;
}
