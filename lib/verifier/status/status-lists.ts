// Fetches and checks the status lists of one verification, each of them once.
import { readSignedFile } from '../../credentials/signed-file';
import { codedError, LogbookError, type Problem } from '../../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { MIB } from '../../data/limits';
import { quote } from '../../data/printable';
import { parseDidUrl } from '../../did/address/did-url';
import { Exchange, requireFound } from '../../network/exchange';
import { isLocalDid } from '../../resolver/did-location';
import type { Network } from '../../resolver/options';
import { signedOf } from '../signature';
import type { Judge } from '../signers/judge';
import { requireSigner } from '../statement/signed-by';
import { FOR_ASSERTING, judgeStatement, readStatement } from '../statement/statement';
import { unpackBitstring } from './bitstring';

const MAX_LISTS = 64;
const MAX_UNPACKED_BYTES = 64 * MIB;
/** Both specifications ask for this much, so that a fetch does not tell whose status is read. */
const MIN_BITSTRING_BYTES = 16 * 1024;

const ACCEPT = 'application/vc, application/vc+jwt, application/json, */*;q=0.1';

export type ListSource = (url: string, issuer: string) => Promise<Uint8Array>;

export interface StatusList {
  purposes: JsonValue[];
  bits: Uint8Array;
  warnings: Problem[];
}

export function listsOnNetwork(network: Network): ListSource {
  const exchange = new Exchange(network);
  return async (url) =>
    requireFound(await exchange.send(url, { headers: { accept: ACCEPT } }), url).body;
}

/** For a file that a person brings. Only an issuer on this computer may have its list here too. */
export function listsForPeople(network: Network): ListSource {
  const local = listsOnNetwork({ ...network, allowLocalhost: true });
  const remote = listsOnNetwork({ ...network, allowLocalhost: false });
  return (url, issuer) => (isLocalDid(parseDidUrl(issuer)) ? local : remote)(url, issuer);
}

export class StatusLists {
  private readonly lists = new Map<string, Promise<StatusList>>();
  private unpackedBytes = 0;

  /** A list speaks of today, so `judge` must judge as of now. */
  constructor(
    private readonly source: ListSource,
    private readonly judge: Judge,
  ) {}

  get(url: string, issuer: string): Promise<StatusList> {
    const name = `${issuer} ${url}`;
    const list = this.lists.get(name) ?? this.read(url, issuer);
    this.lists.set(name, list);
    return list;
  }

  private async read(url: string, issuer: string): Promise<StatusList> {
    if (this.lists.size >= MAX_LISTS)
      throw new LogbookError('too_large', `Only ${MAX_LISTS} lists are read at a time.`);
    const file = await this.source(url, issuer).catch((cause: unknown) => {
      const { code, message } = codedError(cause);
      throw new LogbookError(code === 'too_large' ? code : 'status_unreachable', message, {
        cause,
      });
    });
    const statement = readStatement(readSignedFile(file));
    const { main, all, warnings } = await judgeStatement(statement, FOR_ASSERTING, this.judge);
    requireSigner(main.did, issuer, "The credential's issuer");

    const [credential = {}] = statement.credentials;
    requireAddress(credential.id ?? statement.content.jti, url);
    const { type, statusPurpose, encodedList } = subjectOf(credential);
    // Or any credential of the issuer whose subject has such members could stand in for the list.
    if (![credential.type, type].flatMap(asList).some(isListType))
      throw new LogbookError('invalid_status', 'Its type is not that of a status list.');
    if (!isString(encodedList)) throw new LogbookError('invalid_status', 'It has no encodedList.');
    // Gzip starts with "H" in base64, so a "u" can only be the multibase prefix.
    const bits = await unpackBitstring(encodedList.replace(/^u/, ''), (bytes) => this.spend(bytes));

    const spelling = asList(type).includes('BitstringStatusList') ? /^u[\w-]+$/ : /^H/;
    const departures = [
      ...(spelling.test(encodedList) ? [] : ['Its encodedList is not encoded as its type asks.']),
      ...(bits.length < MIN_BITSTRING_BYTES ? ['It has fewer than 131,072 bits.'] : []),
    ].map((message) => ({ code: 'status_spelling', message }));
    return {
      purposes: asList(statusPurpose),
      bits,
      warnings: [...signedOf(main, all).warnings, ...warnings, ...departures],
    };
  }

  private spend(bytes: number): void {
    if ((this.unpackedBytes += bytes) <= MAX_UNPACKED_BYTES) return;
    const message = `Together, the lists unpack to over ${MAX_UNPACKED_BYTES / MIB} MiB.`;
    throw new LogbookError('too_large', message);
  }
}

function isListType(name: JsonValue): boolean {
  return isString(name) && /^(?:BitstringStatusList|StatusList2021)(?:Credential)?$/.test(name);
}

function subjectOf({ credentialSubject }: JsonObject): JsonObject {
  const [subject, another] = asList(credentialSubject);
  return isJsonObject(subject) && another === undefined ? subject : {};
}

/** Or a host could answer with another of the issuer's lists, in which the bit is clear. */
function requireAddress(id: JsonValue | undefined, url: string): void {
  if (!isString(id) || !/^https?:/i.test(id) || !URL.canParse(id)) return;
  const [own, asked] = [id, url].map((address) => new URL(address).href.split('#')[0]);
  if (own !== asked) throw new LogbookError('invalid_status', `It is the list ${quote(id)}.`);
}
