// Each credential gets a random place in a list. Only the browser that began a list gives out its
// places, so this record is in no backup, and two browsers never give out the same one.
import * as v from 'valibot';
import { sameJson } from '../../data/canonical-json';
import { without } from '../../data/json';
import { wholeNumberSchema } from '../../data/schema';
import { LIST_SIZE, listPlaceSchema, newListName, type ListPlace } from '../identities/status-list';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';

/** By `<identity>/<list>`. */
export const openLists = new Table(
  'open-list',
  v.object({ list: listPlaceSchema, used: v.array(wholeNumberSchema) }),
);

/** In a list that is at most half full, a free place is soon found. */
const MAX_USED = LIST_SIZE / 2;

export async function takePlaces(
  { records }: Wallet,
  id: string,
  wanted: Omit<ListPlace, 'name'>,
  amount: number,
): Promise<{ list: ListPlace; indexes: number[]; change: Change }> {
  const open = (await records.survey(openLists, id)).values.find(
    ({ list, used }) => sameJson(without(list, 'name'), wanted) && used.length + amount <= MAX_USED,
  );
  const list = open?.list ?? { ...wanted, name: newListName(wanted.form) };
  const used = new Set(open?.used);
  const before = used.size;
  while (used.size < before + amount) {
    const [random = 0] = crypto.getRandomValues(new Uint32Array(1));
    used.add(random % LIST_SIZE);
  }
  const change = openLists.put(`${id}/${list.name}`, { list, used: [...used] });
  return { list, indexes: [...used].slice(before), change };
}
