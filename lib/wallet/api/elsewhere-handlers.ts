import type { ElsewhereResults } from '../../protocol/api/elsewhere';
import { answerForEntries } from '../custody/answer';
import { disownEntry } from '../custody/disown';
import { foreignEntriesOf } from '../custody/foreign-entries';
import { changeRecordsOf, requireIdentity } from '../identities/identity';
import { channelOf } from '../publishing/choose-channel';
import type { Handlers } from './handlers';

/** A host that is down must not hold up the next step for long. */
const CHECK_TIMEOUT_MS = 5000;

export const elsewhereHandlers: Handlers<keyof ElsewhereResults> = {
  'elsewhere.get': (wallet, { id }) =>
    wallet.exclusive(async () => foreignEntriesOf(wallet, await requireIdentity(wallet, id))),

  async 'elsewhere.answer'(wallet, request) {
    const { id } = request;
    await changeRecordsOf(wallet, id, (identity) => answerForEntries(wallet, identity, request));
    // The files beside the log have not been compared with the new entries.
    await (await channelOf(wallet, id)).inspect(wallet, id, CHECK_TIMEOUT_MS);
  },

  'entry.disown': (wallet, { id, versionId }) =>
    changeRecordsOf(wallet, id, (identity) => disownEntry(wallet, identity, versionId)),
};
