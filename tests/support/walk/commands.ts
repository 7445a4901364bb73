// All that can happen in the world, as fast-check commands. The first of any choice is the plainest,
// since that is what a failure shrinks to.
import fc from 'fast-check';
import { PAPER_PHRASE } from '../secrets';
import { SPARE_PHRASE } from './account';
import { issueBadges, revokeBadge } from './badges';
import { admitColleague, colleagueChanges, ORDINARY_EDITS, removeColleague } from './colleague';
import { entriesIn, hasTwin, startsWith } from './logs';
import { Owner } from './owner';
import { LINKAGE, LOG, TWIN, WEBMASTER } from './site';
import { DEEDS, steal, strike } from './thief';
import { takeNextStep } from './way-out';
import { HOUR, MINUTE } from './world';

const SKEWS = [90 * MINUTE, 90 * MINUTE, 24 * HOUR, 3 * MINUTE, -10 * MINUTE];

const oneOf = (...choices) => fc.constantFrom(...choices);
/** Counts back from the newest, and mostly not far. */
const age = oneOf(0, 0, 0, 1, 1, 2, 5);
const ofAge = (items, back) => items.at(-1 - back) ?? items[0];
const hasDraft = ({ view }) => view.hasDraft;
const isDatedAhead = ({ view, world }) => Date.parse(view.written.at(-1).versionTime) > world.time;
const hasNoDraft = ({ view }) => !view.hasDraft;

/** How far the owner takes a change at one sitting. */
const ENDINGS = {
  stop: () => {},
  share: (owner) => owner.view.hasDraft && owner.shareDraft(),
  discard: (owner) => owner.view.hasDraft && owner.discardDraft(),
  download: (owner) => owner.download(),
  async publish(owner, trustsClock) {
    if (owner.view.hasDraft) await owner.getDraftApproved();
    await owner.publish({ trustsClock });
  },
  async uploadByHand(owner) {
    if (owner.view.hasDraft) await owner.getDraftApproved();
    if ((await owner.download()).result) await owner.uploadByHand(owner.world.downloads.at(-1));
  },
};

function setClock({ world, seat }, skew) {
  const state = skew === 0 ? 'right' : `off by ${skew / MINUTE} minutes`;
  return world.happen(`The clock of ${seat.name} is ${state}`, () => (seat.skew = skew));
}

const whichSite = oneOf(0, 0, 1);

const hostEvent = (words, change) => ({
  choices: { whichSite },
  run({ world }, choices) {
    const site = world.siteNumbered(choices.whichSite);
    return world.happen(`${words}, at ${site.address}`, () => change(site));
  },
});

/** Each has the `choices` that it is given, and may apply only `when` something holds. */
const actionsWith = ({ edits, endings }) => ({
  change: {
    choices: {
      edit: oneOf(...edits),
      ending: oneOf(...endings),
      trustsClock: oneOf(false, true, true),
    },
    when: hasNoDraft,
    async run(owner, { edit, ending, trustsClock }) {
      const { error } = await owner.change(edit, undefined, trustsClock);
      if (!error) await ENDINGS[ending](owner, trustsClock);
    },
  },
  review: {
    choices: { edit: oneOf(...edits) },
    async run(owner, { edit }) {
      owner.seat.openReview = (await owner.review(edit)).review;
    },
  },
  signOpenReview: {
    when: ({ seat }) => seat.openReview,
    async run(owner) {
      await owner.sign(owner.seat.openReview);
      owner.seat.openReview = undefined;
    },
  },
  signDatesAgain: {
    when: isDatedAhead,
    choices: { correctsClock: oneOf(true, true, false), ending: oneOf(...endings) },
    async run(owner, { correctsClock, ending }) {
      if (correctsClock && owner.seat.skew !== 0) await setClock(owner, 0);
      if (!(await owner.signDatesAgain()).error) await ENDINGS[ending](owner);
    },
  },
  signCredential: {
    choices: { place: oneOf(0, 1), form: oneOf('jwt', 'proof') },
    run: (owner, { form }) => owner.signCredential(form),
  },

  issueBadges: {
    choices: { asTwin: fc.boolean() },
    run: (owner, { asTwin }) => issueBadges(owner, asTwin && hasTwin(owner.view.written.at(-1))),
  },
  revokeBadge: {
    choices: { age, ending: oneOf('stop', 'publish', 'publish', 'uploadByHand') },
    when: ({ world }) => world.account.badges.length > 0,
    async run(owner, { age, ending }) {
      await revokeBadge(owner, ofAge(owner.world.account.badges, age));
      await ENDINGS[ending](owner);
    },
  },

  admitColleague: {
    choices: { ending: oneOf(...endings) },
    when: ({ view }) => !view.hasDraft && view.colleagues.every(({ hasLeft }) => hasLeft),
    async run(owner, { ending }) {
      if (!(await admitColleague(owner)).error) await ENDINGS[ending](owner);
    },
  },
  removeColleague: {
    choices: { keeps: fc.boolean(), ending: oneOf(...endings) },
    when: ({ view }) => !view.hasDraft && view.colleagues.length > 0,
    async run(owner, { keeps, ending }) {
      if (!(await removeColleague(owner, keeps)).error) await ENDINGS[ending](owner);
    },
  },
  colleagueChanges: {
    choices: { edit: oneOf(...ORDINARY_EDITS, ...ORDINARY_EDITS, 'a new signing key') },
    when: ({ world }) => world.seats.some(({ view }) => view.colleagues.length > 0),
    run: ({ world }, { edit }) => colleagueChanges(world, edit),
  },
  repeatOvertaken: {
    when: ({ view }) => view.overtaken && !view.hasDraft,
    run: (owner) => owner.change('the overtaken change again', owner.view.overtaken),
  },

  shareDraft: { when: hasDraft, run: (owner) => owner.shareDraft() },
  approveDraft: { when: hasDraft, run: (owner) => owner.getDraftApproved() },
  discardDraft: { when: hasDraft, run: (owner) => owner.discardDraft() },
  bringBackDraft: {
    choices: { ending: oneOf('stop', 'publish') },
    when: hasNoDraft,
    async run(owner, { ending }) {
      await owner.bringBackDraft();
      if (owner.view.hasDraft) await ENDINGS[ending](owner);
    },
  },
  publishSharedDraft: {
    choices: { place: oneOf(1, 1, 1, 0) },
    when: ({ world: { sharedDrafts, site } }) =>
      sharedDrafts.length > 0 && !startsWith(entriesIn(site.log), sharedDrafts.at(-1)),
    async run(owner) {
      const { error } = await owner.importApprovedDraft(owner.world.sharedDrafts.at(-1));
      if (!error) await owner.answerForEntries();
      if (!error) await owner.publish();
    },
  },

  publish: { choices: { agrees: fc.boolean() }, run: (owner, choices) => owner.publish(choices) },
  download: { choices: { agrees: fc.boolean() }, run: (owner, choices) => owner.download(choices) },
  uploadByHand: {
    choices: { age },
    when: ({ world }) => world.downloads.length > 0,
    run: (owner, { age }) => owner.uploadByHand(ofAge(owner.world.downloads, age)),
  },
  check: { run: (owner) => owner.check() },
  answerForEntries: {
    choices: { keepsOwn: oneOf(false, false, true) },
    run: (owner, { keepsOwn }) => owner.answerForEntries(keepsOwn),
  },
  disownInHistory: { run: (owner) => owner.disownInHistory() },
  takeNextStep: { run: takeNextStep },
  dropDatedAhead: { when: isDatedAhead, run: (owner) => owner.dropDatedAhead() },

  watch: {
    choices: { rounds: oneOf(1, 1, 2), isLocked: fc.boolean() },
    async run(owner, { rounds, isLocked }) {
      if (!owner.seat.knowledge.isWatching) await owner.setWatch(true);
      for (let round = 0; round < rounds; round++) await owner.letWatchRun(isLocked);
    },
  },
  stopWatching: {
    when: ({ seat }) => seat.knowledge.isWatching,
    run: (owner) => owner.setWatch(false),
  },
  dismissAlarm: { when: ({ view }) => view.alarm, run: (owner) => owner.dismissAlarm() },

  backUp: { run: (owner) => owner.backUp() },
  copyByBackup: {
    choices: { place: oneOf(0, 1) },
    async run(owner) {
      const { result } = await owner.backUp();
      const other = owner.world.seats.find((seat) => seat !== owner.seat);
      if (result) await new Owner(owner.world, other).restoreBackup(result);
    },
  },
  restoreBackup: {
    choices: { age },
    run: (owner, { age }) => owner.restoreBackup(ofAge(owner.world.backups, age)),
  },
  restoreFromPhrase: {
    choices: { age, typesPaper: fc.boolean() },
    async run(owner, { age, typesPaper }) {
      const phrase = ofAge([SPARE_PHRASE, ...owner.world.account.phrases], age);
      // Only the published log can tell a new wallet that this phrase is a paper one.
      const { account, site } = owner.world;
      const served = entriesIn(site.publicFiles.get(LOG)?.text);
      const isOnPaper =
        served.length > 0 && (await account.phraseInControlOf(served, [PAPER_PHRASE]));
      await owner.restoreFromPhrase(phrase, owner.view.did, typesPaper && Boolean(isOnPaper));
    },
  },
  removeAndAddAgain: { run: (owner) => owner.removeAndAddAgain() },
  addMissingPhrases: { run: (owner) => owner.addMissingPhrases() },
  declareExposure: { run: (owner) => owner.declareExposure() },
  recoverFromExposure: {
    choices: { keeps: fc.boolean(), agrees: fc.boolean() },
    async run(owner, { keeps, agrees }) {
      if (owner.view.remedy.length === 0) await owner.declareExposure();
      await owner.followExposurePage({ keeps });
      await owner.publish({ agrees });
    },
  },

  steal: { run: ({ world, seat }) => steal(world, seat) },
  strike: {
    choices: {
      deed: oneOf(...Object.keys(DEEDS), 'adds a service'),
      cut: oneOf(0, 0, 0, 1, 2, 3),
      whichSite,
    },
    run: ({ world }, { deed, cut, whichSite }) =>
      strike(world, world.siteNumbered(whichSite), deed, cut),
  },
  rollBack: {
    choices: { states: oneOf(1, 1, 2, 3) },
    when: ({ world }) => world.site.past.length > 1,
    run: ({ world }, { states }) =>
      world.happen(`The host goes back by ${states} of its states`, () =>
        world.site.rollBack(states),
      ),
  },

  cacheLags: hostEvent('The cache begins to lag', (site) => (site.cached ??= new Map(site.files))),
  hostRefuses: hostEvent('The host refuses uploads', (site) => (site.refusesUploads = true)),
  hostGoesDown: hostEvent('The host goes down', (site) => (site.isDown = true)),
  fileFails: {
    choices: { name: oneOf(LINKAGE, TWIN) },
    run: ({ world }, { name }) =>
      world.happen(`${name} can no longer be read`, () => (world.site.unreadable = name)),
  },
  hostRecovers: {
    when: ({ world }) =>
      world.sites.some(
        (site) => site.cached || site.isDown || site.refusesUploads || site.unreadable,
      ),
    run: ({ world }) =>
      world.happen('The hosts and their caches are put right', () =>
        world.sites.forEach((site) => site.putRight()),
      ),
  },
  toolWritesAgain: {
    ...hostEvent("The site's tool writes its did.json again", (site) =>
      site.upload({ [TWIN]: JSON.stringify(site.ownDidWeb) }, WEBMASTER),
    ),
    when: ({ world }) => world.isAdopted,
  },
  switchFormerAddress: {
    when: ({ view }) => view.formerDids.length > 0,
    run: (owner) => owner.switchFormerAddress(),
  },
  siteAddsOwnFiles: {
    choices: { place: oneOf(0), site: oneOf(0, 1) },
    run: ({ world }, { site }) =>
      world.happen(`${world.sites[site].address} puts up a did:web of its own`, () =>
        world.sites[site].addOwnFiles(),
      ),
  },
  setClock: {
    choices: { skew: oneOf(...SKEWS) },
    // A wrong clock is put right before it goes wrong in another way.
    run: (owner, { skew }) => setClock(owner, owner.seat.skew === 0 ? skew : 0),
  },
  wait: { run: ({ world }) => world.happen('Six hours pass', () => world.pass(6 * HOUR)) },
  doomWorker: {
    choices: { writes: fc.nat(4) },
    run({ world, seat }, { writes }) {
      world.story.push(`The worker of ${seat.name} will stop after ${writes} more writes`);
      seat.writesLeft = writes;
    },
  },
});

class Command {
  constructor(name, action, { place, ...choices }) {
    Object.assign(this, { name, action, place, choices });
  }

  ownerIn(world) {
    return new Owner(world, world.seats[this.place]);
  }

  check(world) {
    return !this.action.when || Boolean(this.action.when(this.ownerIn(world)));
  }

  async run(world) {
    await this.action.run(this.ownerIn(world), this.choices);
  }

  toString() {
    return `${this.name}(${['AB'[this.place], ...Object.values(this.choices)].join(', ')})`;
  }
}

/** An action that `weights` does not name has the weight 1. `places` says who acts how often. */
export function commandsFor({
  edits,
  endings = Object.keys(ENDINGS),
  places = [0, 0, 0, 1],
  maxCommands = 40,
  weights,
}) {
  const weighted = Object.entries(actionsWith({ edits, endings })).map(([name, action]) => ({
    weight: weights[name] ?? 1,
    arbitrary: fc
      .record({ place: oneOf(...places), ...action.choices })
      .map((choices) => new Command(name, action, choices)),
  }));
  return fc.commands([fc.oneof(...weighted)], { maxCommands, size: 'max' });
}
