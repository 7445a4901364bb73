import { LogbookError } from '../../data/error';
import type { PeopleResults } from '../../protocol/api/people';
import { readJoinRequest } from '../changes/join-request';
import { requireFreshRequest } from '../changes/people-edits';
import { askToJoin } from '../custody/ask-to-join';
import {
  amendIdentity,
  changeRecordsOf,
  requireIdentity,
  saveIdentity,
  settledOf,
} from '../identities/identity';
import { membershipOf, ownPeopleOf } from '../identities/own-people';
import { rightsOf } from '../identities/people';
import { readIdentityWithLog, replay } from '../identities/stored-log';
import { originOfKey } from '../keys/key-origin';
import { Keyring } from '../keys/keyring';
import type { Handlers } from './handlers';

export const peopleHandlers: Handlers<keyof PeopleResults> = {
  async 'people.get'(wallet, { id }) {
    const identity = await requireIdentity(wallet, id);
    const { version, past } = settledOf(identity) ?? identity.head;
    const keyring = await Keyring.openSound(wallet);
    const [own, names] = [ownPeopleOf(identity, keyring), new Map(Object.entries(identity.names))];
    const asked = membershipOf(identity) === 'asked' ? identity.joinRequest : null;
    const isExposed = !!asked?.marks.some(
      (mark) => originOfKey(mark, identity.head, keyring).isExposed,
    );
    return {
      people: past.people
        .map((person) => ({
          id: person.id,
          name: names.get(person.id) ?? null,
          isOwn: own.includes(person.id),
          rights: version.deactivated ? [] : rightsOf(person, version),
          hasLeft: person.hasLeft,
          isSuspect: person.isSuspect && !own.includes(person.id),
        }))
        .filter(({ rights, name }) => rights.length > 0 || name !== null),
      request:
        asked && !isExposed
          ? { text: asked.text, code: (await readJoinRequest(asked.text)).code }
          : null,
    };
  },

  'person.rename': (wallet, { id, person, name }) =>
    changeRecordsOf(wallet, id, async (identity) => {
      const own = ownPeopleOf(identity, await Keyring.open(wallet));
      // An entry by the user's own key that this wallet did not write must stay an alarm.
      if (own.includes(person) || !identity.head.past.people.some((each) => each.id === person))
        throw new LogbookError('not_found', 'No colleague of yours has that part in this DID.');
      return saveIdentity({ ...identity, names: { ...identity.names, [person]: name } });
    }),

  'join.ask': askToJoin,

  async 'join.read'(wallet, { id, request }) {
    const { versions } = await replay(wallet, (await readIdentityWithLog(wallet, id)).log);
    return { code: (await requireFreshRequest(request, versions)).code };
  },

  'overtaken.drop': (wallet, { id }) =>
    amendIdentity(wallet, id, ({ overtaken }) => ({ overtaken: overtaken.slice(1) })),
};
