import type { DidUrl } from '../did/address/did-url';
import type { FetchOptions } from '../network/exchange';
import type { HistoryCache } from './cache/history-cache';

export interface Network extends FetchOptions {
  /** The address of a Sidetree node. Without one, only long forms resolve, to their first state. */
  sidetreeNode?: string;
  /** The network that the node serves, such as `ion` or `ion:test`. It is not asked about others. */
  sidetreeMethod?: string;
  /** did:webvh watchers to ask when a DID's host is gone. By default, those that its known log names. */
  watchers?: string[];
  /** The address of a did:webplus gateway, to fetch from in place of each DID's own host. */
  gateway?: string;
  /** Guards against a rollback and a fork, and spares fetching and verifying a known DID again. */
  cache?: HistoryCache;
}

export interface Selection {
  /** Each stands for the query parameter of its name. */
  versionId?: string;
  versionTime?: string;

  /** did:webplus. The time of creation is always given, so this changes nothing. */
  requestCreate?: boolean;
  /** did:webplus. Asks the host if no later version is known. */
  requestNext?: boolean;
  /** did:webplus. Asks the host, and makes `updated` and `versionId` describe the latest version. */
  requestLatest?: boolean;
  /** did:webplus. Asks the host whether the DID is deactivated. */
  requestDeactivated?: boolean;
  /** did:webplus. Fails where the answer would need the host. */
  localResolutionOnly?: boolean;
}

export interface ResolveOptions extends Network, Selection {
  /** did:webplus. Takes the `gateway`'s word for the document, and verifies nothing. */
  thinResolver?: boolean;
}

const NAMES = [
  'versionId',
  'versionTime',
  'requestCreate',
  'requestNext',
  'requestLatest',
  'requestDeactivated',
  'localResolutionOnly',
] as const;

/** `did-resolver` passes on whatever its caller gave, which must not change how things are fetched. */
export function selectionIn(options: Selection | undefined): Selection {
  return Object.fromEntries(
    NAMES.flatMap((name) => (options?.[name] === undefined ? [] : [[name, options[name]]])),
  );
}

export function withSelection(url: DidUrl, selection: Selection): DidUrl {
  const query = new URLSearchParams(url.query);
  for (const name of ['versionId', 'versionTime'] as const) {
    const value = selection[name];
    if (value !== undefined) query.append(name, value);
  }
  return { ...url, query };
}
