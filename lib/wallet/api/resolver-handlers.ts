import { parseDidUrl } from '../../did/address/did-url';
import type { ResolverResults } from '../../protocol/api/resolver';
import { checkSigned } from '../../lookup/check-signed';
import { originToAsk } from '../../resolver/did-location';
import { readHistory } from '../../resolver/history/history';
import { warningsFromMemory } from '../../resolver/history/last-seen';
import { lookUp, lookUpDomains } from '../../lookup/look-up';
import { resolveInHistory } from '../../resolver/resolution';
import { signersOnNetwork } from '../../verifier/signers/signer-source';
import { listsForPeople } from '../../verifier/status/lists-for-people';
import { findingsOf } from '../resolver/findings';
import { hostOf, networkFor } from '../resolver/network';
import { memoryOf } from '../resolver/seen-versions';
import type { Handlers } from './handlers';

export const resolverHandlers: Handlers<keyof ResolverResults> = {
  async 'resolver.resolve'(wallet, { didUrl, forgets, watcher }) {
    const network = await networkFor(wallet);
    const found = await lookUp(
      didUrl,
      { ...network, forgets, watchers: watcher ? [watcher] : undefined },
      memoryOf(wallet),
    );
    if (found.error?.code === 'unreachable')
      return {
        ...findingsOf(found),
        unreachable: found.url ? hostOf(found.url, network) : originToAsk(didUrl),
      };
    return { ...findingsOf(found), domains: await lookUpDomains(found, network) };
  },

  async 'signature.verify'(wallet, { file, at }) {
    const failed = new Set<string>();
    const network = {
      ...(await networkFor(wallet)),
      fetch: notingFailures(wallet.platform.fetch, failed),
    };
    // The user asked about these signers, and the verdict says so if one is on this computer.
    const source = signersOnNetwork({ ...network, allowLocalhost: true });
    const time = at === undefined ? undefined : new Date(at);
    const verdict = await checkSigned(file, source, time, listsForPeople(network));
    return { verdict, unreachable: verdict.outcome === 'unchecked' ? [...failed] : [] };
  },

  async 'resolver.verify'(wallet, { log, witnessFile }) {
    const history = await readHistory(log, () => witnessFile, wallet.platform.now());
    const head = history.versions.at(-1);
    // A file is compared with what was seen, but not remembered: it may never be published.
    const warnings = [
      ...(await warningsFromMemory(history.versions, memoryOf(wallet))),
      ...history.warnings,
    ];
    if (history.error || !head) return findingsOf({ history, warnings, error: history.error });
    return findingsOf({
      history,
      warnings,
      resolution: resolveInHistory(history, parseDidUrl(head.document.id)),
    });
  },
};

/** Which hosts a file leads to is known only once its credentials have been opened. */
function notingFailures(send: typeof fetch, origins: Set<string>): typeof fetch {
  return (address, init) =>
    send(address, init).catch((error: unknown) => {
      origins.add(new URL(address instanceof Request ? address.url : address).origin);
      throw error;
    });
}
