// The trust boundary. Who sent a message is taken from the browser, never from the message.
import * as v from 'valibot';
import { codedError, LogbookError } from '../../data/error';
import { MAX_ORIGIN_LENGTH } from '../../data/limits';
import { checkShape } from '../../data/schema';
import { isLoopback } from '../../did/address/web-location';
import { contextOf, type TabPlace } from '../../protocol/browsing-context';
import type { PageReply } from '../../protocol/page-messages';
import {
  isOperation,
  REQUEST_SCHEMAS,
  type Operation,
  type Outcome,
  type Results,
} from '../../protocol/wallet-api';
import type { Caller } from '../sites/caller';
import { answerPageMessage } from '../sites/page-calls';
import type { Wallet } from '../wallet';
import { showAlarms } from '../watch/alarms';
import { recordWaitingLooks } from '../watch/waiting-looks';
import { changeHandlers } from './change-handlers';
import { custodyHandlers } from './custody-handlers';
import { elsewhereHandlers } from './elsewhere-handlers';
import type { Handled, Handlers } from './handlers';
import { identityHandlers } from './identity-handlers';
import { issuingHandlers } from './issuing-handlers';
import { passkeyHandlers } from './passkey-handlers';
import { peopleHandlers } from './people-handlers';
import { publishingHandlers } from './publishing-handlers';
import { resolverHandlers } from './resolver-handlers';
import { settingsHandlers } from './settings-handlers';
import { signingHandlers } from './signing-handlers';
import { siteHandlers } from './site-handlers';
import { vaultHandlers } from './vault-handlers';
import { watchHandlers } from './watch-handlers';
import { witnessingHandlers } from './witnessing-handlers';

/** The fields of the browser's `MessageSender` that decide what a message may do. */
export interface Sender {
  origin?: string;
  frameId?: number;
  tab?: TabPlace & { id?: number };
}

const HANDLERS: Handlers<Operation> = {
  ...vaultHandlers,
  ...passkeyHandlers,
  ...identityHandlers,
  ...changeHandlers,
  ...signingHandlers,
  ...issuingHandlers,
  ...peopleHandlers,
  ...publishingHandlers,
  ...witnessingHandlers,
  ...resolverHandlers,
  ...custodyHandlers,
  ...settingsHandlers,
  ...siteHandlers,
  ...watchHandlers,
  ...elsewhereHandlers,
};

/** These show no DID. They must work on a full disk, and some must not queue behind other work. */
const VAULT_OPERATIONS =
  /^(wallet\.(?!health)|passkey\.|phrase\.reveal|backup\.create|alarms\.notice)/;

const walletMessageSchema = v.object({
  kind: v.literal('wallet'),
  operation: v.string(),
  params: v.unknown(),
});

export function routeMessage(
  wallet: Wallet,
  extensionOrigin: string,
  message: unknown,
  sender: Sender,
): Promise<Outcome<unknown> | PageReply> {
  return sender.origin === extensionOrigin
    ? answerScreen(wallet, message)
    : answerPage(wallet, message, sender);
}

async function answerScreen(wallet: Wallet, message: unknown): Promise<Outcome<unknown>> {
  try {
    const { operation, params } = checkShape(
      walletMessageSchema,
      message,
      'invalid_request',
      'The wallet cannot read this request',
    );
    if (!isOperation(operation))
      throw new LogbookError('unsupported', 'The wallet has no such operation.');
    const { revision } = wallet.records;
    // No answer may leave out what the watch has seen.
    if (!VAULT_OPERATIONS.test(operation)) await recordWaitingLooks(wallet);
    try {
      const value: unknown = await run(wallet, operation, params);
      return { ok: true, value: value ?? null };
    } finally {
      // Any change may raise an alarm or end one, even in an operation that was then refused.
      if (wallet.records.revision !== revision) await showAlarms(wallet).catch(codedError);
    }
  } catch (error) {
    if (error instanceof LogbookError) return { ok: false, error: error.toProblem() };
    console.error(error);
    return {
      ok: false,
      error: {
        code: 'internal',
        message: 'Logbook hit a fault of its own. Try again, or restart the browser.',
      },
    };
  }
}

function run<Name extends Operation>(
  wallet: Wallet,
  name: Name,
  params: unknown,
): Handled<Results[Name]> {
  const checked = checkShape(
    REQUEST_SCHEMAS[name],
    params,
    'invalid_request',
    'That cannot be used',
  );
  return HANDLERS[name](wallet, checked);
}

async function answerPage(wallet: Wallet, message: unknown, sender: Sender): Promise<PageReply> {
  const caller = callerOf(sender);
  if (!caller) {
    return {
      ok: false,
      code: 'unsupported',
      message: 'The wallet answers only top-level, secure pages.',
    };
  }
  return answerPageMessage(wallet, caller, message);
}

function callerOf({ origin = '', frameId, tab }: Sender): Caller | undefined {
  if (frameId !== 0 || tab?.id === undefined) return undefined;
  if (origin.length > MAX_ORIGIN_LENGTH || !URL.canParse(origin)) return undefined;
  const { protocol, hostname } = new URL(origin);

  const isSecure = protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
  return isSecure ? { origin, context: contextOf(tab), tabId: tab.id } : undefined;
}
