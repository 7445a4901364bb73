// Random walks. Each has a theme, whose weights make actions that bear on each other meet often.
import fc from 'fast-check';
import { PHRASE } from '../secrets';
import { Browser } from './browser';
import { commandsFor } from './commands';
import { WITNESS } from './logs';
import { EDITS, Owner } from './owner';
import { takeWayOut } from './way-out';
import { World } from './world';

const PLAIN_EDITS = ['a new service', 'a rotation'];
const KEY_EDITS = ['a rotation', 'revoking the last signing key', 'revoking the first signing key'];
const rarely = fc.constantFrom(false, false, false, true);

export const THEMES = {
  anything: {
    edits: [...PLAIN_EDITS, ...Object.keys(EDITS)],
    weights: { change: 8, publish: 2, takeNextStep: 6 },
  },
  theft: {
    edits: PLAIN_EDITS,
    weights: {
      strike: 40,
      answerForEntries: 30,
      takeNextStep: 60,
      recoverFromExposure: 20,
      restoreFromPhrase: 5,
      disownInHistory: 5,
      copyByBackup: 5,
      doomWorker: 5,
      cacheLags: 3,
      watch: 30,
      change: 20,
      review: 15,
      check: 10,
      publish: 10,
      rollBack: 10,
      declareExposure: 10,
      signOpenReview: 10,
      dismissAlarm: 10,
    },
  },
  watching: {
    edits: PLAIN_EDITS,
    endings: ['stop', 'publish', 'publish', 'uploadByHand'],
    weights: {
      watch: 80,
      change: 50,
      rollBack: 30,
      check: 30,
      strike: 20,
      doomWorker: 20,
      dismissAlarm: 5,
    },
  },
  drafts: {
    places: [0, 0, 0, 0, 0, 0, 0, 1],
    isWitnessed: fc.constant(true),
    edits: [...PLAIN_EDITS, 'switching the twin'],
    endings: ['stop', 'stop', 'share', 'share', 'discard', 'publish'],
    weights: {
      change: 80,
      discardDraft: 50,
      bringBackDraft: 40,
      check: 40,
      approveDraft: 25,
      publish: 30,
      publishSharedDraft: 40,
      review: 10,
      shareDraft: 10,
    },
  },
  signatures: {
    places: [0, 1],
    maxCommands: 20,
    edits: [...KEY_EDITS, 'a rotation', 'a new signing key'],
    endings: ['stop', 'download', 'publish', 'publish', 'uploadByHand'],
    weights: {
      change: 70,
      signCredential: 70,
      restoreFromPhrase: 20,
      answerForEntries: 15,
      copyByBackup: 25,
      review: 15,
      signOpenReview: 15,
      declareExposure: 8,
    },
  },
  reviews: {
    maxCommands: 12,
    edits: ['a rotation', 'a rotation', 'a new service'],
    weights: {
      review: 60,
      signOpenReview: 60,
      declareExposure: 30,
      signCredential: 30,
      change: 20,
      copyByBackup: 20,
      strike: 15,
      doomWorker: 10,
    },
  },
  custody: {
    edits: ['a rotation', 'update keys on paper', 'update keys in the wallet'],
    weights: {
      change: 40,
      restoreFromPhrase: 30,
      restoreBackup: 30,
      backUp: 20,
      review: 20,
      signOpenReview: 20,
      declareExposure: 15,
      signCredential: 15,
      recoverFromExposure: 10,
      addMissingPhrases: 10,
      doomWorker: 10,
      answerForEntries: 10,
    },
  },
  hosts: {
    edits: ['a new service', 'switching the twin', 'linking the domain'],
    endings: ['stop', 'download', 'publish', 'publish', 'uploadByHand'],
    weights: {
      change: 80,
      publish: 30,
      hostRecovers: 25,
      cacheLags: 20,
      answerForEntries: 20,
      hostRefuses: 10,
      fileFails: 15,
      siteAddsOwnFiles: 10,
      doomWorker: 10,
      check: 10,
      uploadByHand: 10,
      hostGoesDown: 5,
    },
  },
  moves: {
    edits: [
      'a move',
      'a move',
      'a rotation',
      'switching the twin',
      'revoking the first signing key',
    ],
    endings: ['stop', 'publish', 'publish', 'uploadByHand'],
    maxCommands: 25,
    weights: {
      change: 70,
      takeNextStep: 50,
      signCredential: 35,
      watch: 25,
      strike: 12,
      answerForEntries: 12,
      siteAddsOwnFiles: 8,
      toolWritesAgain: 8,
      switchFormerAddress: 6,
      restoreFromPhrase: 6,
      hostGoesDown: 4,
      cacheLags: 4,
      hostRecovers: 10,
      doomWorker: 5,
    },
  },
  issuing: {
    places: [0, 0, 1],
    maxCommands: 22,
    edits: [...KEY_EDITS, 'a rotation', 'a move', 'switching the twin'],
    endings: ['stop', 'publish', 'publish', 'uploadByHand'],
    weights: {
      issueBadges: 60,
      revokeBadge: 90,
      change: 30,
      takeNextStep: 30,
      copyByBackup: 15,
      restoreBackup: 10,
      backUp: 10,
      restoreFromPhrase: 10,
      cacheLags: 12,
      hostRecovers: 12,
      uploadByHand: 8,
      rollBack: 8,
      recoverFromExposure: 6,
      strike: 5,
      doomWorker: 12,
    },
  },
  colleagues: {
    maxCommands: 25,
    edits: PLAIN_EDITS,
    endings: ['stop', 'publish', 'publish', 'publish', 'uploadByHand'],
    weights: {
      admitColleague: 120,
      colleagueChanges: 80,
      change: 50,
      takeNextStep: 50,
      answerForEntries: 30,
      repeatOvertaken: 40,
      removeColleague: 10,
      watch: 20,
      signCredential: 12,
      strike: 8,
      recoverFromExposure: 8,
      copyByBackup: 8,
      restoreFromPhrase: 5,
      rollBack: 4,
      doomWorker: 5,
    },
  },
  clocks: {
    isWitnessed: fc.boolean(),
    edits: PLAIN_EDITS,
    endings: ['stop', 'publish', 'publish', 'uploadByHand'],
    weights: {
      change: 70,
      setClock: 50,
      signDatesAgain: 60,
      dropDatedAhead: 10,
      watch: 25,
      publish: 25,
      restoreFromPhrase: 15,
      answerForEntries: 10,
      wait: 15,
      rollBack: 15,
    },
  },
};

/** A walk is how its world starts, and then its commands. */
export function walksWith({ isWitnessed = rarely, ...theme }) {
  const start = fc.record(
    {
      isWitnessed,
      hasTwin: fc.boolean(),
      lacksPreRotation: rarely,
      siteHasOwnFiles: rarely,
      adopts: rarely,
    },
    { noNullPrototype: true },
  );
  // In a plain tuple, commands that first run under a shrunk start would never be shrunk themselves.
  const commands = commandsFor(theme);
  return start.chain((chosen) => fc.tuple(fc.constant(chosen), commands));
}

/** The first browser has made and published the DID. The second has it from the phrase. */
async function startWorld({ isWitnessed, hasTwin, lacksPreRotation, siteHasOwnFiles, adopts }) {
  const world = new World();
  const [first, second] = world.seats.map((seat) => new Owner(world, seat));
  const [site] = world.sites;
  const traits = [
    isWitnessed && 'a witness',
    adopts ? "the site's did:web" : hasTwin && 'a twin',
    lacksPreRotation && 'no pre-rotation',
  ];
  world.isAdopted = adopts;
  if (siteHasOwnFiles || adopts) {
    world.story.push('The site has a did:web of its own');
    site.addOwnFiles();
  }

  const browser = await Browser.withPhrase(PHRASE);
  world.backups.push(await browser.backUp());
  const words = ['creates the DID', ...traits.filter(Boolean)].join(', with ');
  await world.install(first.seat, browser, words, () =>
    browser.create({
      address: site.address,
      twin: hasTwin,
      adopts: adopts ? JSON.stringify(site.ownDidWeb) : undefined,
      preRotation: !lacksPreRotation,
      witnessPolicy: isWitnessed ? { threshold: 1, witnesses: [WITNESS.did] } : null,
    }),
  );
  if (isWitnessed) await first.getDraftApproved();
  await first.publish({ agrees: true });
  await second.restoreFromPhrase(PHRASE, first.view.did);
  return world;
}

/** Throws a `BrokenRule`, with the story so far, at the first promise that is not kept. */
export async function walk([start, commands]) {
  const world = await startWorld(start);
  await fc.asyncModelRun(() => ({ model: world, real: world }), commands);
  await takeWayOut(world);
  return world;
}
