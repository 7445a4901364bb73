// Someone with a phrase of their own, who joins the DID, does what their wallet says, and can write to the host.
import { asLog } from '../forge';
import { Knowledge, phraseNumbered } from './account';
import { Browser, isRefusal, restoredFrom } from './browser';
import { entriesIn, has, headOf, missingFrom, witnessFileFor } from './logs';
import { EDITS } from './owner';
import { LOG, responseTo, WITNESS_FILE } from './site';

const COLLEAGUES_PHRASE = phraseNumbered(101);
export const ORDINARY_EDITS = ['a new service', 'a rotation'];

/** They work from their phrase and the host's log alone, as after a restore. */
async function colleagueAt(world) {
  const browser = await Browser.withPhrase(COLLEAGUES_PHRASE);
  const knowledge = new Knowledge();
  // No browser's clock is ever this far off a whole minute, so their entry is never also the owner's.
  browser.setClock(world.time + 20_000);
  browser.connect((url, init) =>
    responseTo(
      world.sites.find((site) => site.serves(url)).answer(url, init, knowledge),
      world.time,
    ),
  );
  await browser.unlock();
  return browser;
}

const unlessRefused = (attempt) =>
  attempt.catch((error) => {
    if (!isRefusal(error)) throw error;
  });

export async function admitColleague(owner) {
  const { wallet } = await colleagueAt(owner.world);
  const asked = await unlessRefused(
    wallet.call('join.ask', { did: owner.view.did, name: 'Ours', contact: 'Owner' }),
  );
  if (!asked) return { error: true };
  const { request } = await wallet.call('people.get', asked);
  return owner.change('letting a colleague in', [
    {
      type: 'admit',
      request: request.text,
      name: 'Colleague',
      rights: ['change', 'documents', 'signIn'],
    },
  ]);
}

export function removeColleague(owner, keepsSignatures) {
  const { id: person } = owner.view.colleagues.at(-1);
  return owner.change('removing the colleague', [
    { type: 'removePerson', person, keepsSignatures },
  ]);
}

export async function colleagueChanges(world, name) {
  const { site, account } = world;
  const hosted = entriesIn(site.log);
  if (hosted.length === 0 || !(await restoredFrom(COLLEAGUES_PHRASE, hosted)).hasControl) return;
  const browser = await colleagueAt(world);
  const work = async () => {
    await browser.importLog(hosted);
    browser.id = (await browser.wallet.list())[0].id;
    await browser.sign(await browser.review([EDITS[name](hosted.at(-1), world.story.length)]));
    return (await browser.read()).written;
  };
  const log = await unlessRefused(work());
  if (!log) return;
  await world.happen(`The colleague publishes ${name}, in entry ${log.length}`, () => {
    if (ORDINARY_EDITS.includes(name)) account.ordinary.add(headOf(log));
    site.upload({ [LOG]: asLog(log), [WITNESS_FILE]: witnessFileFor(log) }, 'colleague');
  });
}

export const colleaguesKeepTheirPart = {
  async 'colleague-is-not-locked-out'({ step: { intent, review, before }, view, account }) {
    if (intent !== 'sign' || has(before.written, view.written.at(-1)) || account.byThief.size > 0)
      return false;
    if (
      review.edits.some(({ type }) =>
        ['removePerson', 'removeUpdateKey', 'deactivate'].includes(type),
      )
    )
      return false;
    const [had, holds] = [
      await restoredFrom(COLLEAGUES_PHRASE, before.written),
      await restoredFrom(COLLEAGUES_PHRASE, view.written),
    ];
    return (
      (had.hasControl || review.edits[0].type === 'admit') &&
      !holds.hasControl &&
      "the entry leaves the colleague's phrase no update key"
    );
  },

  async 'removed-colleague-has-no-key'({ step: { intent, review, before }, view, account }) {
    const [edit] = review?.edits ?? [];
    if (
      intent !== 'sign' ||
      edit.type !== 'removePerson' ||
      has(before.written, view.written.at(-1))
    )
      return false;
    const { hasControl, hasAnyKey } = await restoredFrom(COLLEAGUES_PHRASE, view.written);
    const isOnlyPart = before.colleagues.length === 1 && account.byThief.size === 0;
    return (
      isOnlyPart &&
      (hasControl || (hasAnyKey && !edit.keepsSignatures)) &&
      'the colleague was removed, and their phrase still has a key'
    );
  },

  'only-a-colleague-makes-news'({ view, knowledge: { publicLog = [] }, account }) {
    const isThiefs = ({ versionId }) => account.byThief.has(versionId);
    const strange = missingFrom(view.written, publicLog);
    const isOrdinary = ({ versionId }) => account.ordinary.has(versionId);
    if (view.status !== 'news' || strange.every(isOrdinary)) return false;
    return `it shows as news ${strange.some(isThiefs) ? "a thief's entry" : "what is not a colleague's ordinary entry"}`;
  },
};
