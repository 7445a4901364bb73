import * as v from 'valibot';
import { byIdSchema, idSchema, lineSchema, nameSchema } from '../fields';
import type { Right } from '../rights';

export interface PersonView {
  id: string;
  /** `null` until the user has given one. */
  name: string | null;
  isOwn: boolean;
  rights: Right[];
  /** They were removed or have left. Any key for documents stays so that what it signed verifies. */
  hasLeft: boolean;
  /** Their key has signed an entry that the user has disowned. */
  isSuspect: boolean;
}

export interface JoinRequestView {
  text: string;
  /** For the two people to compare. */
  code: string;
}

export const peopleRequests = {
  'people.get': byIdSchema,
  'person.rename': v.object({ id: idSchema, person: lineSchema, name: nameSchema }),
  /** Adds the DID to the wallet. `contact` names whoever can change it now, if that is one person. */
  'join.ask': v.object({ did: lineSchema, name: nameSchema, contact: v.optional(nameSchema) }),
  'join.read': v.object({ id: idSchema, request: lineSchema }),
  /** Gives up the first change that a colleague's has overtaken. */
  'overtaken.drop': byIdSchema,
};

export interface PeopleResults {
  /** `request` is the user's own, until the log has its keys or they are exposed. */
  'people.get': { people: PersonView[]; request: JoinRequestView | null };
  'person.rename': null;
  'join.ask': { id: string };
  'join.read': { code: string };
  'overtaken.drop': null;
}
