// With clocks and hosts put right, an owner who does what the wallet says next gets to Live.
import { verifyDocument, verifyJwt } from '../../../lib/index';
import { requireRegisterIsTrue } from './badges';
import { needsAnotherPhrase } from './browser';
import { entriesIn, isDeactivated, signingKeysOf } from './logs';
import { Owner } from './owner';
import { responseTo } from './site';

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

async function hasControl({ account, sites }, seat) {
  for (const log of [...sites.map((site) => entriesIn(site.log)), seat.view.written].filter(
    ({ length }) => length > 0,
  ))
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
  await requireSignaturesHold(owner);
}

/** Under whichever name, unless its key was revoked or its address given up. */
async function requireSignaturesHold({ world, view }) {
  const fetch = async (url, init) =>
    responseTo(world.sites.find((site) => site.serves(url)).answer(url, init), world.time);
  await requireRegisterIsTrue({ world, view }, fetch);
  const isOwed = ({ did, key }) =>
    signingKeysOf(view.log.at(-1)).includes(key) &&
    view.givenUp.length === 0 &&
    view.log.some(({ state }) => state.id === did);
  for (const { signed, did } of world.account.credentials.filter(isOwed)) {
    const verifying = signed.startsWith('{')
      ? verifyDocument(JSON.parse(signed), { fetch })
      : verifyJwt(signed, { fetch });
    await verifying.catch((error) =>
      world.fail('signatures-hold', `Live, and as ${did}: ${error.message}`),
    );
  }
}

export async function takeWayOut(world) {
  await world.happen('Clocks and hosts are put right', () => {
    for (const site of world.sites) site.putRight();
    for (const seat of world.seats) Object.assign(seat, { skew: 0, writesLeft: Infinity });
  });
  for (const seat of world.seats)
    if (await hasControl(world, seat)) await leadToLive(new Owner(world, seat));
}
