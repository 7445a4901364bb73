import { codedError } from '../../../data/error';
import { isWebWatcher } from '../../../did/log/version';
import { withoutEndSlashes } from '../../../did/address/web-location';
import type { Fault } from '../../../protocol/api/publishing';
import { isSuccess, type Exchange } from '../../../network/exchange';
import { amendIdentity, requireIdentity, requireSettled } from '../../identities/identity';
import { readIdentityWithLog } from '../../identities/stored-log';
import type { Wallet } from '../../wallet';
import { recordCheck, type Comparison } from '../comparison';
import { unnotifiedWatcher } from './faults';

const WATCHER_TIMEOUT_MS = 10_000;

/** Tells each watcher, once, of a version that is on the host. A failure is only a warning. */
export async function notifyWatchers(wallet: Wallet, id: string, found: Comparison): Promise<void> {
  if (found.finding !== 'current') return;
  const startedAt = performance.now();
  const identity = await requireIdentity(wallet, id);
  const { versionId, document, control, number } = requireSettled(identity).version;
  const watchers = control.watchers.filter(isWebWatcher);
  if (identity.announced === versionId || watchers.length === 0 || found.hosted !== number) return;
  const own = await readIdentityWithLog(wallet, id);
  const exchange = wallet.exchange(WATCHER_TIMEOUT_MS);
  const faults = (
    await Promise.all(watchers.map((watcher) => notify(exchange, watcher, document.id)))
  ).flat();
  if (faults.length === 0) await amendIdentity(wallet, id, () => ({ announced: versionId }));
  else
    await recordCheck(wallet, own, { ...found, faults: [...found.faults, ...faults] }, startedAt);
}

async function notify(exchange: Exchange, watcher: string, did: string): Promise<Fault[]> {
  try {
    const url = `${withoutEndSlashes(watcher)}/log?did=${encodeURIComponent(did)}`;
    const { status } = await exchange.send(url, { method: 'POST' });
    return isSuccess(status)
      ? []
      : [unnotifiedWatcher(watcher, `It answered with HTTP ${status}.`)];
  } catch (error) {
    return [unnotifiedWatcher(watcher, codedError(error).message)];
  }
}
