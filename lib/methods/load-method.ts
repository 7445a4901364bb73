// What the library asks of the registry. Only did:webvh 1.0 is at hand, and any other format loads
// the rest. A static import of the registry from the library would load them all at its start.
import { isJsonObject } from '../data/json';
import { onDemand } from '../data/on-demand';
import type { DidUrl } from '../did/address/did-url';
import type { LogEntry } from '../did/log/log-file';
import type { DidMethod } from '../did/method/method';
import { webvh } from './webvh/method';

const registry = onDemand(() => import('./registry'));

/** The `names` of every method in the registry. */
export const METHOD_NAMES = ['webvh', 'webplus', 'ion', 'sidetree', 'tdw', 'webnext'];

const WEBVH_MEMBERS = ['versionId', 'versionTime', 'parameters', 'state', 'proof'];

export async function loadMethodOfDid(url: DidUrl): Promise<DidMethod> {
  return webvh.recognisesDid(url.did) ? webvh : (await registry()).requireMethodOfDid(url);
}

export async function loadMethodOfLog(entries: LogEntry[]): Promise<DidMethod> {
  return isPlainlyWebvh(entries) ? webvh : (await registry()).methodOfLog(entries);
}

/** With any further member, another format might claim the entry. */
function isPlainlyWebvh([first]: LogEntry[]): boolean {
  const entry = first?.value;
  return (
    isJsonObject(entry) &&
    isJsonObject(entry.parameters) &&
    entry.parameters.method === webvh.format &&
    Object.keys(entry).every((name) => WEBVH_MEMBERS.includes(name))
  );
}
