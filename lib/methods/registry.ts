import { LogbookError } from '../data/error';
import { quote } from '../data/printable';
import type { LogEntry } from '../did/log-file';
import type { DidMethod } from '../did/method';
import type { Format } from '../did/version';
import { webvh } from './webvh/method';

export const METHODS: readonly DidMethod[] = [webvh];
export const DEFAULT_METHOD = webvh;

export function methodNamed(name: string): DidMethod {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (method) return method;
  throw new LogbookError('unsupported_method', `The DID method ${quote(name)} is not supported.`);
}

export function methodOf({ format }: { format: Format }): DidMethod {
  const method = METHODS.find(({ formats }) => formats.includes(format));
  if (method) return method;
  throw new LogbookError('unsupported_version', `The format ${format} is not supported.`);
}

export function methodOfLog([first]: LogEntry[]): DidMethod {
  const method = first && METHODS.find((candidate) => candidate.recognises(first.value));
  if (method) return method;
  const known = METHODS.flatMap(({ formats }) => formats).join(', ');
  throw new LogbookError('unknown_format', `This is not a log in a supported format (${known}).`);
}

/** `undefined` for a DID whose method has no history that Logbook reads. */
export function methodOfDid(did: string): DidMethod | undefined {
  return METHODS.find(({ name }) => did.startsWith(`did:${name}:`));
}
