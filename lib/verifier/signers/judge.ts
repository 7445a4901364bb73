import { multihashOf } from '../../crypto/hash';
import { codedError, LogbookError, type Problem } from '../../data/error';
import type { ErrorCode } from '../../data/error-codes';
import type { JsonObject } from '../../data/json';
import { parseDidUrl } from '../../did/address/did-url';
import type { Canonicalizer } from '../../linked-data/canonicalizer';
import { requireDid, requireHead } from '../../resolver/history/history';
import type { Network } from '../../resolver/options';
import { withWarnings, type Signature, type UncheckedSignature } from '../signature';
import { CLOCK_SKEW_SECONDS, requireCurrent, type Period } from '../validity';
import { judgeByDocument } from './judge-by-document';
import { judgeByHistory, STALE_KEY_CODES } from './judge-by-history';
import type { SignerHistory, SignerRecord, SignerSource } from './signer-record';

export interface Judging extends Network {
  /**
   * A time that you trust, such as when you received the document. Never take it from the
   * document. By default, now.
   */
  at?: Date;
  /** With `false`, no status list is fetched, and a warning says so. */
  checkStatus?: boolean;
  /** JSON-LD contexts by URL, for RDF proofs. They add to the pinned ones, and replace none. */
  contexts?: Record<string, JsonObject>;
}

/** Refusals that a longer history could overturn: of a key, or of a version that a key id names. */
const OUTDATED_CODES: ErrorCode[] = [...STALE_KEY_CODES, 'not_found', 'key_expired'];

/** Credentials, their proofs and the keys tried for each multiply, and ECDSA holds the thread. */
const MAX_SIGNATURE_CHECKS = 256;

const FUTURE_TIME: Problem = {
  code: 'future_time',
  message: 'The time that was asked about is still to come. The key may be revoked before then.',
};

/** Judges the signatures and dates of one verification, all as of one time. Each DID is read once. */
export class Judge {
  private readonly at: Date | undefined;
  private checks = 0;
  private loading: Promise<Canonicalizer> | undefined;

  constructor(
    private readonly source: SignerSource,
    private readonly judging: Pick<Judging, 'at' | 'contexts'> = {},
    private readonly records = new Map<string, Promise<SignerRecord>>(),
  ) {
    this.at = judging.at;
    if (this.at !== undefined && !isUsableDate(this.at))
      throw new LogbookError('invalid_request', 'at must be a valid Date.');
  }

  /** What was verified with other contexts must not be taken from a cache. */
  get contextsMark(): string {
    const { contexts } = this.judging;
    return contexts ? multihashOf(JSON.stringify(contexts)) : '';
  }

  /** A site that meets no RDF proof never loads the code for one. */
  canonicalizer(): Promise<Canonicalizer> {
    return (this.loading ??= import('../../linked-data/canonicalizer').then(
      (module) => new module.Canonicalizer(this.judging.contexts),
    ));
  }

  /** Every DID that was asked about. */
  get signers(): string[] {
    return [...this.records.keys()];
  }

  asOfNow(): Judge {
    return new Judge(this.source, { ...this.judging, at: undefined }, this.records);
  }

  /** Gives the warnings about how the dates were written. */
  requireCurrent(subject: string, period: Period): Problem[] {
    requireCurrent(subject, period, this.at);
    return period.warnings;
  }

  async signature(unchecked: UncheckedSignature): Promise<Signature> {
    const signature = await this.byRecord(this.counted(unchecked));
    const isFuture = this.at && +this.at > Date.now() + CLOCK_SKEW_SECONDS * 1000;
    return isFuture ? withWarnings(signature, [FUTURE_TIME]) : signature;
  }

  private counted(unchecked: UncheckedSignature): UncheckedSignature {
    const isSignedBy: UncheckedSignature['isSignedBy'] = (key) => {
      if (++this.checks <= MAX_SIGNATURE_CHECKS) return unchecked.isSignedBy(key);
      const message = `Only ${MAX_SIGNATURE_CHECKS} signatures are tried at a time.`;
      return Promise.reject(new LogbookError('too_large', message));
    };
    return { ...unchecked, isSignedBy };
  }

  /** The name that a DID has now, as far as its own address and those after it say. */
  async presentNameOf(did: string): Promise<string> {
    const record = await this.recordOf(did);
    if (!record.history) return did;
    if (record.obstacle) throw record.obstacle;
    requireHead(record.history);
    requireDid(record.history, did);
    return record.movedTo ?? did;
  }

  /** A cached copy of the DID's address may not show the move yet, so a "no" is asked about again. */
  async isNowNamed(did: string, name: string): Promise<boolean> {
    if ((await this.presentNameOf(did)) === name) return true;
    const record = await this.recordOf(did);
    const later = record.history && (await record.askAgain?.());
    if (later) this.records.set(did, Promise.resolve(later));
    return (await this.presentNameOf(did)) === name;
  }

  private recordOf(did: string): Promise<SignerRecord> {
    const reading = this.records.get(did) ?? this.source(did);
    this.records.set(did, reading);
    return reading;
  }

  private async byRecord(unchecked: UncheckedSignature): Promise<Signature> {
    const { did } = parseDidUrl(unchecked.keyId);
    const record = await this.recordOf(did);
    if (!record.history) return judgeByDocument(record.resolution, unchecked, this.at);
    try {
      return await this.byHistory(record, unchecked);
    } catch (error) {
      const mayBeOutdated = OUTDATED_CODES.includes(codedError(error).code);
      const later = mayBeOutdated ? await record.askAgain?.() : undefined;
      if (!later) throw error;
      this.records.set(did, Promise.resolve(later));
      return this.byHistory(later, unchecked);
    }
  }

  private async byHistory(
    { history, longer, movedTo, obstacle, warnings }: SignerHistory,
    unchecked: UncheckedSignature,
  ): Promise<Signature> {
    // Of a time before a move that cannot be followed, the address that was left can still speak.
    const signature = await judgeByHistory(history, unchecked, this.at).catch((error: unknown) => {
      const { code, message } = codedError(error);
      if (!obstacle || code !== 'did_mismatch') throw error;
      // An address that does not answer leaves it open. One that has no log does not.
      const reason = obstacle.code === 'not_found' ? code : obstacle.code;
      throw new LogbookError(reason, `${message} ${obstacle.message}`, { cause: obstacle });
    });
    if (longer) await judgeByHistory(longer, unchecked, this.at);
    return withWarnings({ ...signature, ...(movedTo !== undefined && { movedTo }) }, warnings);
  }
}

/** Callers in plain JavaScript tend to pass text or a number. Logs have four-digit years. */
function isUsableDate(value: unknown): boolean {
  return value instanceof Date && value.getUTCFullYear() >= 0 && value.getUTCFullYear() <= 9999;
}
