import { LogbookError } from '../data/error';
import { quote } from '../data/printable';
import type { Capabilities } from '../did/method/capabilities';
import type { DidUrl } from '../did/address/did-url';
import type { LogEntry } from '../did/log/log-file';
import type { DidMethod } from '../did/method/method';
import type { Profile } from '../did/method/profile';
import type { Format, Version } from '../did/log/version';
import { sidetree } from './sidetree/method';
import { tdw03 } from './tdw/tdw-0-3';
import { tdw1 } from './tdw/tdw-1';
import { webnext } from './tdw/webnext';
import { webplus } from './webplus/method';
import { tdw04, webvh, webvh05 } from './webvh/method';

/** The default comes first. */
export const METHODS: readonly DidMethod[] = [
  webvh,
  webplus,
  sidetree,
  webvh05,
  tdw04,
  tdw03,
  tdw1,
  webnext,
];

export function methodOf({ format }: { format: Format }): DidMethod {
  const method = METHODS.find((candidate) => candidate.format === format);
  if (method) return method;
  throw new LogbookError('unsupported_version', `The format ${format} is not supported.`);
}

export function profileOf(version: Version): Profile | undefined {
  return methodOf(version).profiles?.find((profile) => profile.binds(version));
}

/** What this very DID can do, which a profile makes less than what its format can. */
export function capabilitiesOf(version: Version): Capabilities {
  return (profileOf(version) ?? methodOf(version)).capabilities;
}

/** For a new DID: the profile that was asked for, or else one that binds the whole format. */
export function chosenProfile(method: DidMethod, id: string | undefined): Profile | undefined {
  if (id === undefined) return method.profiles?.find(({ isOptional }) => !isOptional);
  const profile = method.profiles?.find((each) => each.id === id);
  if (profile) return profile;
  throw new LogbookError('unsupported_feature', `${method.format} has no profile ${quote(id)}.`);
}

/** One that can locate the DID, or `undefined` if its method has no history that Logbook reads. */
export function methodOfDid(did: string): DidMethod | undefined {
  return METHODS.find((method) => method.recognisesDid(did));
}

/** Such as `ion:test`, for a DID whose method runs on several networks. */
export function networkOfDid(did: string): string | undefined {
  return methodOfDid(did)?.networkOf?.(did);
}

export function requireMethodOfDid({ did, method: name }: DidUrl): DidMethod {
  const method = methodOfDid(did);
  if (method) return method;
  throw new LogbookError('unsupported_method', `The DID method ${quote(name)} is not supported.`);
}

export function methodOfLog([first]: LogEntry[]): DidMethod {
  // The default goes last, since it takes any object entry and names what is wrong with it.
  const method = first && METHODS.findLast((candidate) => candidate.recognises(first.value));
  if (method) return method;
  const known = METHODS.map(({ format }) => format).join(', ');
  throw new LogbookError('unknown_format', `This is not a log in a supported format (${known}).`);
}
