// Consent is looked up at each use: it can be withdrawn, and no backup or earlier release gave it.
import { Exchange, type Reply } from '../../../../network/exchange';
import { consentNeeded } from '../../../../protocol/upload-consent';
import type { Wallet } from '../../../wallet';
import type { UploadTarget } from './upload-targets';

type Login = Pick<UploadTarget, 'username' | 'password'>;

class RefusingExchange extends Exchange {
  override send(): Promise<Reply> {
    return Promise.reject(consentNeeded());
  }
}

export async function requireConsent(wallet: Wallet, login: Login): Promise<void> {
  if (!(await maySend(wallet, login))) throw consentNeeded();
}

/** For a check, which goes on without the requests that would carry the login, and says why. */
export async function exchangeForLogin(
  wallet: Wallet,
  login: Login,
  exchange: Exchange,
): Promise<Exchange> {
  return (await maySend(wallet, login)) ? exchange : new RefusingExchange(exchange.network);
}

async function maySend({ platform }: Wallet, { username, password }: Login): Promise<boolean> {
  return (username === '' && password === '') || platform.hasUploadConsent();
}
