// With clocks and hosts put right, an owner who does what the wallet says next gets to Live.
import { needsAnotherPhrase } from './browser';
import { entriesIn, isDeactivated } from './logs';
import { Owner } from './owner';

const MAX_ROUNDS = 24;

const publish = (owner) => owner.publish({ agrees: true });

const repair = (owner) => owner.followExposurePage();

/** What each of the wallet's next steps asks of the owner. */
const NEXT_STEP = {
  answer: (owner) => owner.answerForEntries(),
  'secure-host': (owner) => owner.secureHost(),
  'new-phrase': (owner) => owner.declareExposure(),
  repair,
  decide: repair,
  // The screen that calls the DID lost asks whether its key is on paper or elsewhere.
  succeed: (owner) => owner.addMissingPhrases().then(() => owner.typePaper()),
  'gather-approvals': (owner) => owner.getDraftApproved(),
  redate: (owner) => owner.signDatesAgain(),
  'weigh-losses': publish,
  publish,
  check: (owner) => owner.check(),
};

export async function takeNextStep(owner) {
  const step = await NEXT_STEP[owner.view.next]?.(owner);
  if (needsAnotherPhrase(step?.error)) await owner.addMissingPhrases();
}

async function hasControl({ account, site }, seat) {
  for (const log of [entriesIn(site.log), seat.view.written].filter(({ length }) => length > 0))
    if (isDeactivated(log) || !(await account.phraseInControlOf(log))) return false;
  return true;
}

async function leadToLive(owner) {
  const steps = [];
  // Opening a DID looks at its host. From then on, only what the wallet asks for is done.
  await owner.check();
  while (owner.view.status !== 'live') {
    // An entry that the host had hidden may turn out to have taken the DID.
    if (!(await hasControl(owner.world, owner.seat))) return;
    if (steps.push(owner.view.next) > MAX_ROUNDS)
      return owner.world.fail('way-out', `${owner.seat.name} goes through ${steps.join(', ')}`);
    await takeNextStep(owner);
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
