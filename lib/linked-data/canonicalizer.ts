// RDF Dataset Canonicalization, for the proof suites that sign it. It is loaded only when one is met.
import { engine } from '#engine';
import { bytesToHex } from '@noble/hashes/utils.js';
import jsonld from 'jsonld';
import * as v from 'valibot';
import { LogbookError, messageOf, type Problem } from '../data/error';
import { asList, isString, objectsWithin, type JsonObject } from '../data/json';
import { MIB } from '../data/limits';
import { printable, quote } from '../data/printable';
import { Contexts, PINNED_CONTEXTS } from './contexts';
import { requirePlainForm } from './plain-form';

/** Each is for all the documents of one verification together. The time grows faster than any of them. */
const LIMITS = { objects: 1000, values: 5000, contexts: 400, characters: 32 * MIB, steps: 5000 };
const MAX_DEEP_ITERATIONS = 500;

export interface Canonical {
  /** SHA-256 of the canonical N-Quads. */
  digest: Uint8Array;
  warnings: Problem[];
}

/** Works for one verification or one signature, and refuses what would take long. */
export class Canonicalizer {
  private readonly contexts: Contexts;
  private readonly left = { ...LIMITS };

  constructor(given?: Record<string, JsonObject>) {
    this.contexts = new Contexts(given);
  }

  /** A proof's options are read in the context of its document. */
  ofProof(options: JsonObject, { '@context': context = [] }: JsonObject): Promise<Canonical> {
    return this.ofDocument({ ...options, '@context': context });
  }

  async ofDocument(document: JsonObject): Promise<Canonical> {
    this.measure(document);
    const warnings = requirePlainForm(document, this.contexts);
    const spendStep = (): boolean => this.spend('steps', 1);
    try {
      const quads = await jsonld.canonize(document, {
        safe: true,
        base: null,
        // The tag lets a pinned context be processed once for the whole program.
        documentLoader: (url) => ({
          documentUrl: url,
          document: structuredClone(this.contexts.documentAt(url)),
          ...(PINNED_CONTEXTS.has(url) && { tag: 'static' }),
        }),
        canonizeOptions: {
          algorithm: 'RDFC-1.0',
          maxDeepIterations: MAX_DEEP_ITERATIONS,
          // It is asked at every third ordering of blank nodes that look alike.
          signal: {
            get aborted() {
              return spendStep();
            },
          },
          createMessageDigest: () => this.newDigest(),
        },
      });
      return { digest: engine.hash(quads), warnings };
    } catch (error) {
      throw refusalOf(error);
    }
  }

  private newDigest(): { update(text: string): void; digest(): string } {
    const parts: string[] = [];
    return {
      update: (text) => void (this.spend('characters', text.length), parts.push(text)),
      digest: () => bytesToHex(engine.hash(parts.join(''))),
    };
  }

  private measure(document: JsonObject): void {
    for (const node of objectsWithin(document)) {
      const values = Object.values(node).flat().length;
      this.spend('objects', 1);
      this.spend('values', values);
      // Each type can bring a context of its own.
      this.spend(
        'contexts',
        asList(node['@context']).length + Math.max(0, asList(node.type).length - 1),
      );
      // A node's id is written out again in every statement about it.
      if (isString(node.id)) this.spend('characters', node.id.length * values);
    }
  }

  private spend(what: keyof typeof LIMITS, amount: number): false {
    if ((this.left[what] -= amount) >= 0) return false;
    throw tooMuchWork();
  }
}

function tooMuchWork(): LogbookError {
  return new LogbookError(
    'too_large',
    'The document is too large or too tangled for its RDF proof to be checked.',
  );
}

const detailsSchema = v.object({
  details: v.object({
    cause: v.optional(v.unknown()),
    event: v.optional(v.object({ code: v.string(), details: v.record(v.string(), v.unknown()) })),
  }),
});

/** Whatever the processor throws comes from the document, since the contexts are known. */
function refusalOf(error: unknown): LogbookError {
  const { cause, event } = v.is(detailsSchema, error) ? error.details : {};
  const coded = [error, cause].find((each) => each instanceof LogbookError);
  if (coded) return coded;
  if (messageOf(error).includes('deep iterations')) return tooMuchWork();
  if (!event)
    return new LogbookError(
      'invalid_document',
      `It is not sound JSON-LD: ${printable(messageOf(error))}`,
      { cause: error },
    );
  const { property, type, id, object, value } = event.details;
  const fault =
    event.code === 'invalid property' || event.code === 'relative @type reference'
      ? 'is defined by none of its contexts'
      : `is of a kind that JSON-LD drops (${event.code})`;
  return new LogbookError(
    'invalid_document',
    `${quote(property ?? type ?? id ?? object ?? value)} ${fault}, so no RDF proof covers it.`,
    { cause: error },
  );
}
