import type { KeyRole } from '../../crypto/derivation';
import type { Signer } from '../../crypto/key-pair';
import type { KeyType } from '../../crypto/key-types';
import { LogbookError, type Problem } from '../../data/error';
import type { JsonObject, JsonValue } from '../../data/json';
import { isLocalhost, type WebLocation } from '../address/web-location';
import type { DidDocument } from '../document/document';
import type { EntryCheck } from '../log/chain';
import type { LogEntry } from '../log/log-file';
import type { DidState, Format, Version } from '../log/version';
import type { Approval, WitnessRecord } from '../log/witnesses';
import type { Capabilities } from './capabilities';
import type { Profile } from './profile';
import type { ResolverRules } from './resolver-rules';

export interface Signing {
  signer: Signer;
  /** The entry's time, which the caller has made later than the previous one. */
  time: string;
}

/**
 * Where a format's entries go: into a file on the web, or through a node onto a ledger. The wallet
 * looks up by it how keys are numbered, when an entry counts, and which channel publishes it.
 */
export type Medium = 'web' | 'ledger';

/** Where a DID is found, in words for people. */
export interface Whereabouts {
  /** A web address without its scheme, or the name of a network. */
  address: string;
  /** Hosted under `.localhost`, so it resolves on this computer only. */
  isLocal: boolean;
}

/** One format of DID with a history. Entries go in and out as their exact text. */
export interface DidMethod {
  format: Format;
  /** Each as in `did:<name>:`. */
  names: string[];
  /** A line for someone who is choosing between formats. */
  about: string;
  isEarlier: boolean;
  capabilities: Capabilities;
  updateKeyType: KeyType;
  logFileName: string;
  whoisFile?: WhoisFile;
  medium: Medium;
  /** The setting that names a service through which these DIDs are resolved. */
  relay?: 'sidetreeNode' | 'gateway';
  /** What even a valid log leaves open. */
  logWarnings?: Problem[];

  whereaboutsOf(did: string): Whereabouts;
  /** For a method that runs on several networks: its name on this DID's, such as `ion:test`. */
  networkOf?(did: string): string;
  /** For a method whose DIDs have a long form too. */
  shortFormOf?(did: string): string;
  recognisesDid(did: string): boolean;
  recognises(firstEntry: JsonValue): boolean;
  /** `now` is in milliseconds. `earlier` are the versions before the entries that will be checked. */
  entryCheck(now: number, earlier?: Version[]): EntryCheck;
  /** The check needs `earlier`. In other formats, the previous version says all that it needs. */
  looksBack?: boolean;
  /** Of two valid entries. In some formats they can differ in spelling or proofs, and still be one. */
  isSameEntry(left: LogEntry, right: LogEntry): boolean;
  /** What a resolver answers. `isSelected` is false when no version was asked for. */
  answerFor(
    version: Version,
    log: { versions: Version[]; entries: LogEntry[] },
    isSelected: boolean,
  ): Answer;

  /** The commitment that Logbook writes for a key. */
  commitmentTo(publicKey: string): string;
  /** For formats in which other tools spell a commitment in other ways. */
  commitsTo?(commitment: string, publicKey: string): boolean;
  /** For formats whose peers expect a particular JWT header. */
  jwtHeaderFor?(version: Version, keyId: string, type: KeyType): { kid: string; alg?: string };

  writer?: Writer;
  hosting?: Hosting;
  ledger?: Ledger;
  approving?: Approving;
  resolving?: ResolverRules;
  profiles?: Profile[];
  otherResolvers?: OtherResolvers;
}

/** What is valid, and yet refused by a resolver that people use. */
export interface OtherResolvers {
  addressCautions(location: WebLocation): string[];
  changeCautions(before: Version, after: Version): string[];
  /** For an entry with this time. `clock` is in milliseconds. */
  timeCautions(time: string, clock: number): string[];
}

/** A document and what is known about it. Some formats withhold a deactivated DID's document. */
export interface Answer {
  document: DidDocument | null;
  metadata: JsonObject & { deactivated?: boolean };
}

export interface Writer {
  /** The state's document has `{SCID}` wherever the SCID will stand. */
  create(state: DidState, signing: Signing): string;
  /** Also deactivates or recovers, when `state` says so. */
  update(head: Version, state: DidState, signing: Signing): string;
  /** False where the first entry needs no signature. */
  signsFirstEntry?: boolean;
  /** The roles whose new keys must be among `Control.successors`, while there are any. */
  committedRoles?: KeyRole[];
  /** The format that a log can continue in. */
  upgrade?: { format: Format; caution: string };
  /** What the reviewer of a written entry should know. */
  cautionsFor?: (entry: LogEntry, version: Version) => string[];
}

export interface Hosting {
  /** A new DID may be at the bare host `localhost`. */
  allowsLocalhost?: boolean;
  /** The DID at a location. Before the first entry exists, `scid` is a placeholder. */
  didAt(location: string, scid: string): string;
  locate(did: string): WebLocation;
  /** The did:web DID at the same address, and the same document as that DID. */
  twin?: { didOf(did: string): string; documentOf(document: DidDocument): DidDocument };
  /** Where a gateway that the user names serves a DID's log. */
  gatewayUrl?(gateway: string, did: string): string;
}

/** How others approve an entry. Their proofs go either in a file of their own or into the entry. */
export interface Approving {
  /** What an approval of this entry signs. */
  subjectOf(entry: LogEntry): string;
  /** Whether one of `Version.approvers` stands for this key. */
  names(approver: string, publicKey: string): boolean;
  approve(entry: LogEntry, previous: Version | undefined, signing: Signing): JsonObject;
  file?: {
    name: string;
    /** The proofs that verify, for these versions, by a witness whom one of them asks for. */
    approvalsIn(records: WitnessRecord[], versions: Version[]): Promise<Approval[]>;
  };
  /** The entry with those proofs added that `previous` asks for. They are still to be verified. */
  embed?(entry: LogEntry, previous: Version, proofs: JsonObject[]): string;
}

/** A network that is reached through a node, which reports a DID's state and no history. */
export interface Ledger {
  /** The method's name on one network, such as `ion` or `ion:test`. */
  networkOf(did: string): string;
  shortFormOf(did: string): string;
  /** The first entry, if the DID itself carries it. */
  firstEntryOf(did: string): string | undefined;
  stateUrl(node: string, did: string): string;
  submitUrl(node: string): string;
  /** Checks the shape of a node's answer, which is all that can be checked. */
  readAnswer(did: string, body: JsonValue): Answer;
  isAnchored(answer: Answer): boolean;
  /** Whether a refusal only says that an operation of this DID is waiting already. */
  isQueued(body: string): boolean;
  /** An entry that stands for the node's answer, in place of operations that were not seen. */
  trustedEntry(did: string, answer: Answer): string;
  isSameState(left: DidState, right: DidState): boolean;
  /** What to send for an entry. A trusted entry has nothing. */
  payloadOf(entry: LogEntry): string | undefined;
}

export function hostingOf({ hosting, format }: DidMethod): Hosting {
  return hosting ?? refuse(`A ${format} DID has no web address.`);
}

export function ledgerOf({ ledger, format }: DidMethod): Ledger {
  return ledger ?? refuse(`A ${format} DID has no node.`);
}

export function approvingOf({ approving, format }: DidMethod): Approving {
  return approving ?? refuse(`A ${format} entry takes no approvals.`);
}

export function writerOf({ writer, format }: DidMethod): Writer {
  return (
    writer ?? refuse(`Logbook reads ${format}, but does not write it. Create a successor instead.`)
  );
}

function refuse(message: string): never {
  throw new LogbookError('unsupported_feature', message);
}

/** What the formats that live at a web address have in common. */
export function hostedBy(
  hosting: Hosting,
): Pick<DidMethod, 'medium' | 'hosting' | 'whereaboutsOf'> {
  return {
    medium: 'web',
    hosting,
    whereaboutsOf(did) {
      const { host, port, path } = hosting.locate(did);
      return {
        address: [port === undefined ? host : `${host}:${port}`, ...path].join('/'),
        isLocal: isLocalhost(host),
      };
    },
  };
}

/** Where a DID's `/whois` is, unless its document has a `#whois` service of its own. */
export interface WhoisFile {
  name: string;
  folderOf(location: WebLocation): string[];
}

/** did:webvh's. On a bare domain it is at the root, and not beside the log. */
export const DEFAULT_WHOIS_FILE: WhoisFile = { name: 'whois.vp', folderOf: ({ path }) => path };
