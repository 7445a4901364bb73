// RDF Dataset Canonicalization, for the proof suites that sign it. It is loaded only when one is met.
import { engine } from '#engine';
import { bytesToHex } from '@noble/hashes/utils.js';
import jsonld from 'jsonld';
import * as v from 'valibot';
import { sameJson } from '../data/canonical-json';
import { LogbookError, messageOf, type Problem } from '../data/error';
import {
  asList,
  isJsonObject,
  isString,
  objectsWithin,
  stringsWithin,
  type JsonObject,
} from '../data/json';
import { MIB } from '../data/limits';
import { quote } from '../data/printable';
import { Contexts, PINNED_CONTEXTS } from './contexts';
import { ambiguous } from './node-places';
import { requirePlainForm } from './plain-form';

/** Each is for all the documents of one verification together. The time grows faster than any of them. */
const LIMITS = {
  objects: 2000,
  values: 8000,
  contexts: 600,
  terms: 256,
  characters: 32 * MIB,
  steps: 5000,
};
const MAX_DEEP_ITERATIONS = 500;
/** Of a document's own context, whose IRIs are written out again in every statement. */
const MAX_IRI_LENGTH = 512;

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
    if ('@context' in options && !sameJson(asList(options['@context']), asList(context)))
      throw ambiguous('its proof has a @context of its own');
    return this.ofDocument({ ...options, '@context': context });
  }

  async ofDocument(document: JsonObject): Promise<Canonical> {
    this.measure(document);
    const spendStep = (): boolean => this.spend('steps', 1);
    // The processor hides some of the loader's errors.
    let unknownContext: unknown;
    try {
      const expanded = await jsonld.expand(document, {
        safe: true,
        base: null,
        documentLoader: (url) => {
          try {
            return this.load(url);
          } catch (error) {
            throw (unknownContext = error);
          }
        },
      });
      const warnings = requirePlainForm(document, expanded, this.contexts);
      const quads = await jsonld.canonize(expanded, {
        safe: true,
        skipExpansion: true,
        rdfDirection: 'i18n-datatype',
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
      throw refusalOf(unknownContext ?? error);
    }
  }

  private load(url: string): { documentUrl: string; document: JsonObject; tag?: 'static' } {
    const document = structuredClone(this.contexts.documentAt(url));
    // The tag lets a pinned context be processed once for the whole program.
    return { documentUrl: url, document, ...(PINNED_CONTEXTS.has(url) && { tag: 'static' }) };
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
      for (const context of asList(node['@context']).filter(isJsonObject))
        this.measureInline(context);
      // A node's id is written out again in every statement about it.
      if (isString(node.id)) this.spend('characters', node.id.length * values);
    }
  }

  /** The processor copies every term for each node whose type or member brings a context. */
  private measureInline(context: JsonObject): void {
    this.spend('terms', Object.keys(context).length);
    if ([...objectsWithin(context)].some((each) => '@context' in each || '@import' in each))
      throw new LogbookError(
        'unsupported_feature',
        "The document's own @context brings in further contexts.",
      );
    if ([...stringsWithin(context)].some(({ length }) => length > MAX_IRI_LENGTH))
      throw tooMuchWork();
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
    event: v.optional(v.object({ code: v.string(), details: v.record(v.string(), v.unknown()) })),
  }),
});

/** Whatever the processor throws comes from the document, since the contexts are known. */
function refusalOf(error: unknown): LogbookError {
  if (error instanceof LogbookError) return error;
  const { event } = v.is(detailsSchema, error) ? error.details : {};
  if (messageOf(error).includes('deep iterations')) return tooMuchWork();
  if (!event)
    return new LogbookError(
      'invalid_document',
      'It is not sound JSON-LD, so no RDF proof covers it.',
      { cause: error },
    );
  const { property, type, id, object, value } = event.details;
  const part = property ?? type ?? id ?? object ?? value;
  const fault =
    event.code === 'invalid property' || event.code === 'relative @type reference'
      ? 'is defined by none of its contexts'
      : 'is of a kind that JSON-LD drops';
  return new LogbookError(
    'invalid_document',
    `${part === undefined ? 'A part of it' : quote(part)} ${fault}, so no RDF proof covers it.`,
    { cause: error },
  );
}
