import * as v from 'valibot';
import { LogbookError } from '../../data/error';
import type { JsonValue } from '../../data/json';
import { quote } from '../../data/printable';
import { checkShape, jsonObjectSchema } from '../../data/schema';
import { isDidDocument } from '../../did/document/document';
import { requireDocumentSize } from '../../did/document/checks';
import type { Answer } from '../../did/method/method';
import { contentOfDocument, documentOf } from './content';
import { hashSchema } from './hashing';
import { parseSidetreeDid } from './identifier';
import type { SidetreeState } from './operations';

const answerSchema = v.object({
  didDocument: jsonObjectSchema,
  didDocumentMetadata: jsonObjectSchema,
});
const metadataSchema = v.object({
  deactivated: v.optional(v.boolean(), false),
  method: v.object({
    published: v.boolean(),
    updateCommitment: v.optional(hashSchema),
    recoveryCommitment: v.optional(hashSchema),
  }),
});

/** What a node would answer for `did`, in its long or its short form. */
export function answerOf(
  did: string,
  { content, updateCommitment, recoveryCommitment }: SidetreeState,
  published: boolean,
): Answer {
  const { shortForm } = parseSidetreeDid(did);
  if (recoveryCommitment === null) {
    return {
      document: documentOf(shortForm, {}),
      metadata: { deactivated: true, method: { published }, canonicalId: shortForm },
    };
  }
  return {
    document: documentOf(did, content),
    metadata: {
      method: {
        published,
        recoveryCommitment,
        ...(updateCommitment !== null && { updateCommitment }),
      },
      ...(published && { canonicalId: shortForm }),
      ...(did !== shortForm && { equivalentId: [shortForm] }),
    },
  };
}

export function readNodeAnswer(did: string, body: JsonValue): Answer {
  const { didDocument, didDocumentMetadata } = shapedAnswer(answerSchema, body);
  const { deactivated } = shapedAnswer(metadataSchema, didDocumentMetadata);
  if (
    !isDidDocument(didDocument) ||
    didDocument.id !== (deactivated ? parseSidetreeDid(did).shortForm : did)
  ) {
    throw new LogbookError(
      'did_mismatch',
      didDocument.id === undefined
        ? 'The node answered with a document that has no id.'
        : `The node answered with the document of ${quote(didDocument.id)}.`,
    );
  }
  requireDocumentSize(didDocument);
  return { document: didDocument, metadata: didDocumentMetadata };
}

export function isAnchored({ metadata }: Answer): boolean {
  return shapedAnswer(metadataSchema, metadata).method.published;
}

export function stateInAnswer({ document, metadata }: Answer): SidetreeState {
  const { deactivated, method } = shapedAnswer(metadataSchema, metadata);
  if (!deactivated && method.recoveryCommitment === undefined)
    throw new LogbookError('invalid_document', "The node's answer has no recovery commitment.");
  return {
    content: document ? contentOfDocument(document) : {},
    updateCommitment: method.updateCommitment ?? null,
    recoveryCommitment: deactivated ? null : (method.recoveryCommitment ?? null),
  };
}

function shapedAnswer<Value>(schema: v.GenericSchema<unknown, Value>, value: JsonValue): Value {
  return checkShape(
    schema,
    value,
    'invalid_document',
    "The node's answer is not a resolution result",
  );
}
