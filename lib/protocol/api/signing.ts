import * as v from 'valibot';
import type { KeyType } from '../../crypto/key-types';
import type { JsonObject } from '../../data/json';
import { byIdSchema, fileTextSchema, idSchema, lineSchema } from '../fields';
import type { IdentitySummary } from './identities';

/** One DID as an answer to a request. */
export interface Choice {
  identity: IdentitySummary;
  /** The did:web DID as which it can sign too. */
  twinDid: string | null;
  /** What the wallet sets in the content, such as the issuer. */
  filled: JsonObject;
  key: { id: string; type: KeyType } | null;
  /** Why this DID cannot answer, if it cannot. */
  obstacle: string | null;
  cautions: string[];
  /** What is gravely wrong with the DID itself, if anything. Signing takes it, to show that it was seen. */
  danger: string | null;
  /** The key's entry has never left the wallet, so nobody can check the signature yet. */
  isUnpublished: boolean;
  /** Before it signs, the wallet asks the host which keys it serves. A newer one may then sign. */
  asksHost: boolean;
}

export const dangerSchema = v.optional(v.nullable(lineSchema), null);

const contentFields = {
  file: fileTextSchema,
  /** For a proof of possession, `file` is the nonce. */
  form: v.picklist(['proof', 'rdf', 'jwt', 'possession']),
  asTwin: v.optional(v.boolean(), false),
};

export const signingRequests = {
  'sign.uses': byIdSchema,
  'sign.preview': v.object(contentFields),
  'sign.make': v.object({
    ...contentFields,
    identityId: idSchema,
    keyId: lineSchema,
    danger: dangerSchema,
  }),
};

export interface SigningResults {
  /** What this wallet would sign as the DID now. In danger, it would warn first. */
  'sign.uses': { signIn: boolean; documents: boolean; isInDanger: boolean };
  /** The likeliest choice first. */
  'sign.preview': { content: JsonObject; choices: Choice[] };
  /** The text of the signed document, or the token. */
  'sign.make': string;
}
