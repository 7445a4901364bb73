// What the owner does at one seat. The owner is truthful, and reads what the wallet says.
import { PAPER_PHRASE } from '../secrets';
import { phraseNumbered, SPARE_PHRASE } from './account';
import { Browser } from './browser';
import { entriesIn, hasTwin, idsOf, signingKeysOf, WITNESS, witnessFileFor } from './logs';
import { HOUR } from './world';

/** By what the story calls them. Each is given the newest entry and a number that is never reused. */
export const EDITS = {
  'a rotation': () => ({ type: 'rotateKeys' }),
  'a new service': (_, serial) => ({
    type: 'addService',
    name: `service-${serial}`,
    serviceType: 'Inbox',
    endpoint: 'https://example.com/inbox',
  }),
  'removing a service': ({ state }) => ({
    type: 'removeService',
    id: state.service?.at(-1)?.id ?? '#none',
  }),
  'a new signing key': () => ({
    type: 'addKey',
    keyType: 'Ed25519',
    relationships: ['assertionMethod'],
  }),
  'revoking the last signing key': (entry) => revoking(entry, -1),
  'revoking the first signing key': (entry) => revoking(entry, 0),
  'switching the twin': (entry) => ({ type: 'setTwin', on: !hasTwin(entry) }),
  'linking the domain': () => ({ type: 'setDomainLinkage', on: true }),
  'a witness': () => ({ type: 'setWitnesses', policy: { threshold: 1, witnesses: [WITNESS.did] } }),
  'no witnesses': () => ({ type: 'setWitnesses', policy: null }),
  'update keys on paper': () => ({ type: 'setPaperPhrase', phrase: PAPER_PHRASE }),
  'update keys in the wallet': () => ({ type: 'setPaperPhrase', phrase: null }),
  'a move': ({ state }) => ({
    type: 'move',
    address: state.id.endsWith('.com') ? 'example.org' : 'example.com',
  }),
  deactivating: () => ({ type: 'deactivate' }),
};

function revoking(entry, place) {
  return { type: 'removeKey', id: entry.state.id + (signingKeysOf(entry).at(place) ?? '#none') };
}

export class Owner {
  constructor(world, seat) {
    Object.assign(this, { world, seat });
  }

  get view() {
    return this.seat.view;
  }

  step(words, act, meaning?) {
    return this.world.step(this.seat, words, act, meaning);
  }

  /** The paper comes out of the drawer only if it is the one that is needed. */
  async paperFor(log) {
    if (this.view.holdsUpdateKey) return undefined;
    return this.world.account.phraseInControlOf(log, [PAPER_PHRASE]);
  }

  nameOf(phrase) {
    const number = this.world.account.phrases.indexOf(phrase) + 1;
    return number > 0 ? `phrase ${number}` : 'a spare phrase';
  }

  editsNamed(name) {
    return [EDITS[name](this.view.written.at(-1), this.world.story.length)];
  }

  async review(name, edits = this.editsNamed(name), trustsClock = false) {
    const options = { paperPhrase: await this.paperFor(this.view.written), trustsClock };
    const words = `reviews ${name}${trustsClock && this.seat.skew > 0 ? ', sure of its clock' : ''}`;
    let step = await this.step(words, (browser) => browser.review(edits, options));
    // With no other phrase to turn to, the owner says what is true of the newest one.
    const isMainSafe = this.view.phrases[0] === this.world.account.phrases.at(-1);
    if (
      step.error?.code === 'left_phrase' &&
      step.error.message.includes('If in doubt') &&
      isMainSafe
    )
      step = await this.step('says that the main phrase was never exposed', (browser) =>
        browser.review(edits, { ...options, overridesLeftPhrase: true }),
      );
    return step.result ? { ...step, review: { ...step.result, name } } : step;
  }

  sign(review) {
    const meaning = { intent: 'sign', review };
    return this.step(`signs ${review.name}`, (browser) => browser.sign(review), meaning);
  }

  async change(name, edits?, trustsClock?) {
    const step = await this.review(name, edits, trustsClock);
    return step.review ? this.sign(step.review) : step;
  }

  async signDatesAgain() {
    const paperPhrase = await this.anyPaperUsed();
    const step = await this.step('reviews the future-dated entries', (browser) =>
      browser.reviewDates({ paperPhrase }),
    );
    if (!step.result) return step;
    const signing = (browser) => browser.signDates(step.result);
    return this.step('signs them again', signing, { intent: 'redate' });
  }

  async anyPaperUsed() {
    const { written } = this.view;
    for (let length = written.length; length > 0; length--) {
      const log = written.slice(0, length);
      if (await this.world.account.phraseInControlOf(log, [PAPER_PHRASE])) return PAPER_PHRASE;
    }
    return undefined;
  }

  signCredential(form) {
    const signing = (browser) => browser.signCredential(form);
    return this.step(`signs a credential (${form})`, signing, { intent: 'issue' });
  }

  async shareDraft() {
    const sharing = (browser) => browser.shareDraft();
    const step = await this.step('shares the draft', sharing, { intent: 'share' });
    if (step.result) this.world.sharedDrafts.push(entriesIn(step.result));
    return step;
  }

  async getDraftApproved() {
    const step = await this.shareDraft();
    if (!step.result) return step;
    const file = witnessFileFor(entriesIn(step.result));
    return this.step("adds the witness's proof", (browser) => browser.addProofs(file));
  }

  discardDraft() {
    return this.step('discards the draft', (browser) => browser.discardDraft(), {
      intent: 'draft',
    });
  }

  async bringBackDraft() {
    await this.seat.browser.unlock();
    const [versionId] = await this.seat.browser.discardedDrafts();
    if (!versionId) return;
    const bringing = (browser) => browser.bringBackDraft(versionId);
    await this.step('brings a discarded draft back', bringing, { intent: 'draft' });
  }

  importApprovedDraft(log) {
    const importing = (browser) => browser.importLog(log);
    return this.step('imports the shared draft, approved', importing);
  }

  /** Gives the answer to "This would be lost. Go on?", and notes it. */
  answerToLoss(agrees) {
    return () => {
      this.world.story.push(`  is asked about a loss, and says ${agrees ? 'yes' : 'no'}`);
      if (agrees) this.seat.knowledge.agreeToLoss(this.seat.traffic);
      return agrees;
    };
  }

  publish({ agrees = false, trustsClock = false } = {}) {
    const options = { agreesToLoss: this.answerToLoss(agrees), trustsClock };
    return this.step('publishes', (browser) => browser.publish(options), { trustsClock });
  }

  async download({ agrees = false } = {}) {
    const downloading = (browser) => browser.download({ agreesToLoss: this.answerToLoss(agrees) });
    const step = await this.step('downloads the files', downloading, { intent: 'download' });
    const site = this.world.sites.find(({ address }) => address === step.result?.address);
    if (step.result)
      this.world.downloads.push({ ...step.result, site, writer: this.seat.knowledge });
    return step;
  }

  uploadByHand(download) {
    const { site, files, deletions, writer } = download;
    const number = this.world.downloads.indexOf(download) + 1;
    return this.world.happen(`The owner uploads download ${number} by hand`, () => {
      site.upload(files, writer);
      for (const name of deletions) site.files.delete(name);
    });
  }

  switchFormerAddress() {
    const [former] = this.view.formerDids;
    const isKept = this.view.givenUp.includes(former);
    const words = `${isKept ? 'takes up' : 'gives up'} the former address`;
    return this.step(words, (browser) => browser.setKept(former, isKept), { intent: 'give up' });
  }

  check() {
    return this.step('checks the host', (browser) => browser.check());
  }

  async answerForEntries(keepsOwn = false) {
    if (this.view.next !== 'answer') await this.check();
    if (this.view.next !== 'answer') return {};
    const { knowledge } = this.seat;
    const isMine = (versionId) => {
      const isThiefs = this.world.account.byThief.has(versionId);
      this.world.story.push(`  entry ${parseInt(versionId)} is ${isThiefs ? 'not mine' : 'mine'}`);
      knowledge.noteAnswer(versionId, isThiefs);
      return !isThiefs;
    };
    const agreeToLose = ({ versionId }) => knowledge.agreedLosses.add(versionId);
    const answering = (browser) => browser.answerForEntries({ isMine, keepsOwn, agreeToLose });
    const words = `answers for entries from elsewhere${keepsOwn ? ', keeping its own history' : ''}`;
    return this.step(words, answering, { intent: 'answer' });
  }

  /** The owner reads the history, and finds what a restore has brought in. */
  async disownInHistory() {
    const { account } = this.world;
    for (const versionId of idsOf(this.view.log).filter((id) => account.byThief.has(id))) {
      if (this.seat.knowledge.disowned.has(versionId) || this.view.next === 'answer') continue;
      const step = await this.step(`disowns entry ${parseInt(versionId)}`, (browser) =>
        browser.disown(versionId),
      );
      if (!step.error) this.seat.knowledge.noteAnswer(versionId, true);
    }
  }

  secureHost() {
    return this.step("changes the host's password", (browser) => browser.secureHost());
  }

  async typePaper() {
    if (await this.world.account.phraseInControlOf(this.view.written, [PAPER_PHRASE]))
      await this.step('types the paper phrase', (browser) => browser.typePaper(PAPER_PHRASE));
  }

  dropDatedAhead() {
    const dropping = (browser) => browser.dropDatedAhead();
    return this.step('drops the future-dated entries', dropping, { intent: 'redate' });
  }

  async setWatch(isOn) {
    // If the worker stops, it is not known whether the watch is on.
    this.seat.knowledge.isWatching = false;
    const setting = (browser) => browser.setWatch(isOn);
    const step = await this.step(`turns the watch ${isOn ? 'on' : 'off'}`, setting);
    this.seat.knowledge.isWatching = isOn && !step.error;
  }

  letWatchRun(isLocked) {
    const round = async (browser) => {
      if (isLocked) await browser.lock();
      await browser.runWatchRound();
      return { badge: browser.badge };
    };
    this.world.pass(HOUR);
    const words = `has a round of the watch, an hour later${isLocked ? ', while locked' : ''}`;
    return this.step(words, round, { intent: 'watch' });
  }

  dismissAlarm() {
    const dismissing = (browser) => browser.dismissAlarm();
    return this.step('dismisses the alarm', dismissing, { intent: 'dismiss' });
  }

  async backUp() {
    const { backups, account } = this.world;
    const backingUp = (browser) => browser.backUp();
    const step = await this.step(`makes backup ${backups.length}`, backingUp, { intent: 'share' });
    if (step.result) {
      backups.push(step.result);
      this.world.sightingsInBackups.set(step.result, this.seat.knowledge.sightings);
    }
    account.release(this.view.written);
    return step;
  }

  restoreBackup(file) {
    const number = this.world.backups.indexOf(file);
    const name = number === 0 ? 'a backup from before the DID' : `backup ${number}`;
    const restoring = async (browser) => {
      const report = await browser.restoreBackup(file);
      this.seat.knowledge.noteBackup(this.world.sightingsInBackups.get(file));
      return report;
    };
    return this.step(`restores ${name}`, restoring, { intent: 'restore' });
  }

  /** With `keepsPaper`, the paper phrase is typed too, and "Keep this phrase" is ticked. */
  async restoreFromPhrase(phrase, did, keepsPaper = false) {
    const name = this.nameOf(phrase);
    const words = `starts afresh with ${name}, and adds the DID${keepsPaper ? ', keeping its paper phrase' : ''}`;
    const typed = keepsPaper ? { phrase: PAPER_PHRASE, keepPhrase: true } : {};
    const browser = await Browser.withPhrase(phrase);
    await this.world.install(this.seat, browser, words, () => browser.addDid(did, typed));
  }

  async removeAndAddAgain() {
    const browser = await this.seat.browser.copy();
    await this.world.install(this.seat, browser, 'removes the DID and adds it again', async () => {
      await browser.removeDid();
      await browser.addDid(this.view.did);
    });
  }

  /** Adds the phrases that the other browser has brought in, and takes new keys from the newest. */
  async addMissingPhrases() {
    const { account } = this.world;
    const { phrases } = account;
    const spare = await account.phraseInControlOf(this.view.written, [SPARE_PHRASE]);
    for (const phrase of spare ? [spare, ...phrases] : phrases)
      if (!this.view.phrases.includes(phrase))
        await this.step(`adds ${this.nameOf(phrase)}`, (browser) => browser.addPhrase(phrase));
    const newest = phrases.at(-1);
    if (this.view.phrases.indexOf(newest) > 0)
      await this.step('makes it the main one', (browser) => browser.makeMainPhrase(newest));
  }

  /** A browser that lacks the owner's newest phrase takes that one. Otherwise there is a new one. */
  async declareExposure() {
    const { phrases } = this.world.account;
    const exposed = this.view.phrases;
    const isNewestSafe = phrases.length > 1 && !exposed.includes(phrases.at(-1));
    if (!isNewestSafe) phrases.push(phraseNumbered(phrases.length));
    const words = `says "My keys were exposed", and takes phrase ${phrases.length}`;
    const step = await this.step(words, (browser) => browser.declareExposure(phrases.at(-1)));
    if (!step.error) for (const phrase of exposed) this.seat.knowledge.exposedPhrases.add(phrase);
    return step;
  }

  /** Does what the exposure page asks, as far as the wallet lets it be done. */
  async followExposurePage({ keeps = false } = {}) {
    if (this.view.next === 'secure-host') await this.secureHost();
    for (const leftover of this.view.keepable.filter(({ canUndo }) => keeps || !canUndo)) {
      this.world.account.kept.add(leftover.content);
      await this.step("leaves a thief's change", (browser) => browser.keep(leftover));
    }
    const { remedy } = this.view;
    let step = remedy.length > 0 ? await this.changeAndGetApproved('new keys', remedy) : {};
    for (let left = this.view.questions.length; left > 0 && this.view.questions[0]; left--) {
      const [question] = this.view.questions;
      if (keeps || question.undo.length === 0) {
        this.world.account.kept.add(question.content);
        await this.step('keeps what is in doubt', (browser) => browser.keep(question));
      } else step = await this.changeAndGetApproved('undoing what is in doubt', question.undo);
    }
    return step;
  }

  async changeAndGetApproved(name, edits) {
    const step = await this.change(name, edits);
    if (this.view.hasDraft) await this.getDraftApproved();
    return step;
  }
}
