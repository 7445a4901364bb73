import * as v from 'valibot';
import type { Problem } from '../../data/error';
import type { DidDocument } from '../../did/document';
import type { Resource } from '../../verifier/dereference';
import type { DocumentMetadata } from '../../verifier/resolution';
import { fileTextSchema, lineSchema } from '../fields';
import type { Timeline } from './identities';

export type ResourceView =
  | Exclude<Resource, { kind: 'file' }>
  /** `text` is the start of the file, if it is text. */
  | { kind: 'file'; url: string; contentType: string; size: number; text: string | null };

/** What the resolver found. Each part is there if it was reached. */
export interface Findings {
  error?: Problem;
  warnings: Problem[];
  document?: DidDocument | null;
  metadata?: DocumentMetadata;
  resource?: ResourceView;
  timeline?: Timeline;
  /** The host that could not be read, to which the user may grant access. */
  unreachable?: string;
}

export const resolverRequests = {
  'resolver.resolve': v.object({ didUrl: lineSchema }),
  'resolver.verify': v.object({ log: fileTextSchema, witnessFile: v.optional(fileTextSchema) }),
};

export interface ResolverResults {
  'resolver.resolve': Findings;
  'resolver.verify': Findings;
}
