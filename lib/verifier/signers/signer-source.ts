import { codedError, LogbookError, type Problem } from '../../data/error';
import { parseDidUrl } from '../../did/address/did-url';
import { Exchange } from '../../network/exchange';
import { requireHead, type History } from '../../resolver/history/history';
import type { Network } from '../../resolver/options';
import { hostedMethodOf, resolveUrl } from '../../resolver/resolve';
import { fetchHistory, fetchLaterHistory } from '../../resolver/sources/fetch-history';
import { recordAcrossMoves } from './moves';
import type { SignerHistory, SignerSource } from './signer-record';

const GIVEN_LOG: Problem = {
  code: 'given_log',
  message:
    'No host was asked. The given log may lack a later revocation, or may never have been published at the address in the DID.',
};

/**
 * For one verification: all that it fetches shares one deadline. No move of `signingIn` is followed,
 * since a site must learn the name that its user has now.
 */
export function signersOnNetwork(network: Network, signingIn?: string): SignerSource {
  const atOwnAddress = signersAtOwnAddress(network);
  return (did) => (did === signingIn ? atOwnAddress(did) : recordAcrossMoves(atOwnAddress, did));
}

function signersAtOwnAddress(network: Network): SignerSource {
  const exchange = new Exchange(network);
  return async (did) => {
    const url = parseDidUrl(did);
    const method = await hostedMethodOf(url);
    if (!method) return { resolution: await resolveUrl(url, exchange) };

    const now = Date.now();
    const wasCached = network.cache?.fresh(did, now);
    const history = await fetchHistory(method, did, exchange, now);
    if (!wasCached) return { history };
    const askAgain = async (): Promise<SignerHistory | undefined> => {
      const later = await fetchLaterHistory(method, did, history, exchange);
      return later && { history: later };
    };
    return { history, askAgain };
  };
}

/** Uses no network, so the only other signers that it knows are did:key and did:jwk DIDs. */
export function signersInLog(history: History): SignerSource {
  const inLog: SignerSource = async (did) => {
    if (/^did:(?:key|jwk):/.test(did)) return signersOnNetwork({})(did);
    const { id } = headOfGivenLog(history);
    if (history.versions.some(({ document }) => document.id === did))
      return { history, warnings: [GIVEN_LOG] };
    // Anyone can write a log that names a domain, so a log is no evidence for its did:web twin.
    const reason = did.startsWith('did:web:')
      ? 'Only its own host can speak for a did:web DID.'
      : `The log is that of ${id}.`;
    throw new LogbookError('not_found', `The signer ${did} is not in the given log. ${reason}`);
  };
  return (did) => recordAcrossMoves(inLog, did);
}

function headOfGivenLog(history: History): { id: string } {
  try {
    return requireHead(history).document;
  } catch (cause) {
    const { code, message, entry } = codedError(cause);
    throw new LogbookError(code, `The given log is not valid. ${message}`, { entry, cause });
  }
}
