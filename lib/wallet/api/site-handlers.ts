import { codedError } from '../../data/error';
import type { SiteResults } from '../../protocol/api/sites';
import type { Choice } from '../../protocol/api/signing';
import { ORDINARY, PRIVATE } from '../../protocol/browsing-context';
import { checkBeforeSigning } from '../publishing/check-before-signing';
import { choicesFor } from '../signing/choices';
import {
  approve,
  approveAsWitness,
  checkRequestAgainstHost,
  logToWitness,
  requireWaiting,
} from '../sites/approve';
import {
  blockSite,
  connectedIdentityOf,
  disconnect,
  disconnectEverywhere,
  unblockSite,
} from '../sites/connections';
import { readPageRequest } from '../sites/page-request';
import { findRequest } from '../sites/pending-requests';
import { readPrivateSites } from '../sites/private-sites';
import { isStillWanted, reject } from '../sites/request-endings';
import { blocks, signatures, siteIdOf, sites } from '../sites/site-records';
import { siteViewOf } from '../sites/site-view';
import { reviewAsWitness } from '../witnessing/act-as-witness';
import type { Handlers } from './handlers';

export const siteHandlers: Handlers<keyof SiteResults> = {
  'approval.origin': (wallet, { id }) =>
    wallet.exclusive(async () => {
      const pending = await findRequest(wallet, id);
      return pending && (await isStillWanted(wallet, pending)) ? pending.origin : null;
    }),

  async 'approval.get'(wallet, { id }) {
    const pending = await wallet.exclusive(() => requireWaiting(wallet, id));
    const { origin, context, method, json } = pending;
    if (method === 'witness') {
      await wallet.session.vaultKey();
      try {
        const review = await reviewAsWitness(wallet, logToWitness(pending));
        return { kind: 'witnessing', origin, review };
      } catch (error) {
        return { kind: 'witnessing', origin, review: { obstacle: codedError(error).message } };
      }
    }
    const ask = readPageRequest(method, json, origin);
    const connected = await connectedIdentityOf(wallet, { origin, context });
    const choices = await choicesFor(
      wallet,
      ask.method === 'connect' ? undefined : ask,
      connected?.id,
    );
    const offered = context === PRIVATE ? choices.map(withoutHostCheck) : choices;
    return { kind: 'signing', origin, context, ask, choices: offered };
  },

  async 'approval.approve'(wallet, params) {
    // A check of the host is stored with its time, which would be that of a private visit.
    const isPrivate = (await findRequest(wallet, params.id))?.context === PRIVATE;
    const wasHostAsked =
      params.keyId !== null && !isPrivate && (await checkBeforeSigning(wallet, params.identityId));
    await wallet.exclusive(() => approve(wallet, params, wasHostAsked));
  },

  'approval.checkHost': (wallet, { id }) => checkRequestAgainstHost(wallet, id),

  async 'approval.witness'(wallet, { id }) {
    await checkRequestAgainstHost(wallet, id);
    await wallet.exclusive(() => approveAsWitness(wallet, id));
  },

  'approval.reject': (wallet, { id, block }) =>
    wallet.exclusive(async () => {
      const pending = await requireWaiting(wallet, id);
      if (block) await blockSite(wallet, pending);
      await reject(wallet, pending);
    }),

  async 'sites.list'(wallet) {
    const listings = [await wallet.records.survey(sites), await wallet.records.survey(blocks)];
    const known = [
      ...listings.flatMap(({ values }) => values),
      ...(await readPrivateSites(wallet)),
    ];
    const origins = new Set(known.map(({ origin }) => origin));
    return Promise.all(
      [...origins].sort().map((origin) => siteViewOf(wallet, { origin, context: ORDINARY })),
    );
  },

  async 'site.inTab'(wallet, { tabId }) {
    const origin = await wallet.platform.originOfTab(tabId);
    if (origin === undefined) return null;
    return siteViewOf(wallet, { origin, context: await wallet.platform.contextOfTab(tabId) });
  },

  'site.signatures': async ({ records }, { origin }) =>
    (await records.list(signatures, siteIdOf(origin))).reverse(),

  'site.disconnect': (wallet, { origin, context }) =>
    wallet.exclusive(async () => {
      if (context === undefined) return disconnectEverywhere(wallet, origin);
      await wallet.session.vaultKey();
      await disconnect(wallet, { origin, context });
    }),

  'site.forget'(wallet, { origin }) {
    const id = siteIdOf(origin);
    return wallet.exclusive(() =>
      disconnectEverywhere(wallet, origin, [sites.delete(id), signatures.deleteUnder(id)]),
    );
  },

  'site.setBlocked': (wallet, { origin, blocked }) =>
    wallet.exclusive(() =>
      blocked ? blockSite(wallet, { origin, context: ORDINARY }) : unblockSite(wallet, origin),
    ),
};

function withoutHostCheck(choice: Choice): Choice {
  if (!choice.asksHost) return choice;
  const caution =
    'Logbook does not check your host for a private window. If you have uploaded a newer log, first open this DID and choose "Check the host", or the site may refuse this key.';
  return { ...choice, asksHost: false, cautions: [...choice.cautions, caution] };
}
