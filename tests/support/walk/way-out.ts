// With clocks and hosts put right, an owner who does what the wallet says next gets to Live.
import { needsAnotherPhrase } from './browser';
import { entriesIn, idsOf, isDeactivated, missingFrom } from './logs';
import { Owner } from './owner';

const MAX_ROUNDS = 10;

const publish = (owner) => owner.publish({ agrees: true });

async function answerForEntries(owner) {
  const { account } = owner.world;
  const step = await owner.takeEntriesFromHost();
  const taken = idsOf(missingFrom(step.before.written, owner.view.written));
  if (!taken.some((versionId) => account.byThief.has(versionId))) return step;
  await owner.addMissingPhrases();
  await owner.declareExposure();
  await owner.followExposurePage();
  return step;
}

/** What each status tells the owner to do. */
const NEXT_STEP = {
  ready: publish,
  'host-behind': publish,
  'needs-witnesses': (owner) => owner.getDraftApproved(),
  'dated-ahead': (owner) => owner.signDatesAgain(),
  'host-ahead': answerForEntries,
  'host-differs': answerForEntries,
};

async function hasControl({ account, site }, seat) {
  for (const log of [entriesIn(site.log), seat.view.written].filter(({ length }) => length > 0))
    if (isDeactivated(log) || !(await account.phraseInControlOf(log))) return false;
  return true;
}

async function leadToLive(owner) {
  const statuses = [];
  await owner.check();
  while (owner.view.status !== 'live') {
    const { status } = owner.view;
    if (statuses.push(status) > MAX_ROUNDS || !NEXT_STEP[status])
      return owner.world.fail('way-out', `${owner.seat.name} goes through ${statuses.join(', ')}`);
    const { error } = await NEXT_STEP[status](owner);
    if (needsAnotherPhrase(error)) await owner.addMissingPhrases();
    await owner.check();
  }
}

export async function takeWayOut(world) {
  if (world.account.hasMoved) return;
  await world.happen('Clocks and hosts are put right', () => {
    for (const site of world.sites) site.putRight();
    for (const seat of world.seats) Object.assign(seat, { skew: 0, writesLeft: Infinity });
  });
  for (const seat of world.seats)
    if (await hasControl(world, seat)) await leadToLive(new Owner(world, seat));
}
