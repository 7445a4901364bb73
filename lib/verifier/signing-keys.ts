import { LogbookError } from '../data/error';
import { parseDidUrl } from '../did/did-url';
import { keysOf } from '../did/document';
import type { Relationship } from '../did/relationships';
import { HistoryCache } from './history-cache';
import { Exchange, type Network } from './network';
import type { Resolution } from './resolution';
import { resolveUrl } from './resolve';

export interface SigningKey {
  did: string;
  publicKey: string;
}

/** Looks up the keys for one verification. Each DID is resolved once, under one deadline. */
export class SigningKeys {
  private readonly exchange: Exchange;
  private readonly resolutions = new Map<string, Promise<Resolution>>();

  constructor(network: Network) {
    this.exchange = new Exchange({ ...network, cache: network.cache ?? new HistoryCache() });
  }

  /** The key must be in the latest version of an active DID, whichever version its id names. */
  async current(keyId: string, relationship: Relationship): Promise<SigningKey> {
    const url = parseDidUrl(keyId);
    const { did, fragment, path } = url;
    const {
      document: published,
      plainDocument: document = published,
      metadata,
    } = await this.latest(did);
    if (!document || metadata.deactivated) {
      throw new LogbookError('deactivated', `${did} has been deactivated.`);
    }
    // A log can name any address as a former one, so only the present DID speaks for itself.
    if (document.id !== did) {
      throw new LogbookError('did_mismatch', `${did} has moved to ${document.id}.`);
    }

    // A key id that names a version must name one that exists.
    if (url.query.size > 0) await resolveUrl(url, this.exchange);
    const id = `${did}${path}#${fragment ?? ''}`;
    const [key, repeated] = keysOf(document).filter((candidate) => candidate.id === id);
    if (!key) {
      throw new LogbookError('key_not_listed', `The published document has no key ${id}.`);
    }
    if (repeated) throw new LogbookError('invalid_document', `Two keys have the id ${id}.`);
    if (!key.relationships.includes(relationship)) {
      throw new LogbookError('wrong_purpose', `The key ${id} is not listed under ${relationship}.`);
    }
    if (key.publicKey === undefined) {
      throw new LogbookError('invalid_key', `The key ${id} is of a type that cannot be checked.`);
    }
    return { did, publicKey: key.publicKey };
  }

  private latest(did: string): Promise<Resolution> {
    const resolution = this.resolutions.get(did) ?? resolveUrl(parseDidUrl(did), this.exchange);
    this.resolutions.set(did, resolution);
    return resolution;
  }
}
