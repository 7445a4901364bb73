import { didFileUrl } from '../../did/address/web-location';
import { methodOfDid } from '../../methods/registry';
import type { IdentityResults, IdentitySummary } from '../../protocol/api/identities';
import { plannedLogUrl, previewAddress } from '../changes/address-preview';
import { createIdentity } from '../changes/create-identity';
import { requireRightClock } from '../identities/dates';
import { amendIdentity, requireIdentity } from '../identities/identity';
import { isSharedDid, withAuthors } from '../identities/own-people';
import { readIdentityWithLog, replay } from '../identities/stored-log';
import { timelineOf } from '../identities/timeline';
import { Keyring } from '../keys/keyring';
import { hostTimeAt } from '../publishing/web/host-clock';
import { detailOf } from '../status/identity-views';
import { allSummaries, listIdentities } from '../status/summary-index';
import type { Handlers } from './handlers';

export const identityHandlers: Handlers<keyof IdentityResults> = {
  async 'address.preview'(wallet, params) {
    const preview = previewAddress(params);
    const logUrlOf = ({ did }: IdentitySummary): string | undefined => {
      const method = methodOfDid(did);
      return method?.hosting && didFileUrl(method.hosting.locate(did), method.logFileName);
    };
    const { summaries } = await allSummaries(wallet);
    return {
      ...preview,
      takenBy: summaries.find((summary) => logUrlOf(summary) === preview.logUrl)?.name ?? null,
    };
  },

  'identities.list': listIdentities,

  async 'identity.create'(wallet, params) {
    await wallet.session.vaultKey();
    // The DID is made from its first entry, so a wrong date in that can never be put right.
    const logUrl = plannedLogUrl(params);
    const hostTime = logUrl === undefined ? undefined : await hostTimeAt(wallet, logUrl);
    requireRightClock(wallet.platform.now(), hostTime, params.despite);
    return wallet.exclusive(async () => ({ id: await createIdentity(wallet, params) }));
  },

  'identity.get': async (wallet, { id }) =>
    detailOf(await requireIdentity(wallet, id), await Keyring.open(wallet), wallet.platform.now()),

  'identity.rename': (wallet, { id, name }) => amendIdentity(wallet, id, () => ({ name })),

  async 'identity.timeline'(wallet, { id, limit }) {
    const { identity, log } = await readIdentityWithLog(wallet, id);
    const history = await replay(wallet, log);
    const timeline = timelineOf(history, limit);
    if (isSharedDid(identity.head))
      timeline.entries = withAuthors(timeline.entries, history.versions, identity);
    // The first entry is the DID itself.
    const notSignedHere = timeline.entries
      .filter(({ number }) => number > 1 && !log[number - 1]?.signedHere)
      .map(({ versionId }) => versionId);
    return { ...timeline, notSignedHere, disowned: identity.theft?.entries ?? [] };
  },
};
