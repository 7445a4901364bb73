// The oracle's own account of what has happened. It takes no conclusion from the wallet.
import { entropyToMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { PAPER_PHRASE, PHRASE } from '../secrets';
import { restoredFrom } from './browser';
import { entriesIn, has, headOf, idsOf, missingFrom } from './logs';
import { LOG } from './site';

export const phraseNumbered = (number) =>
  entropyToMnemonic(new Uint8Array(16).fill(number), wordlist);

/** The owner's too, but of a wallet that was not made for this DID. */
export const SPARE_PHRASE = phraseNumbered(200);

/** Orders the looks of all browsers. */
let looksSoFar = 0;

const addAll = (set, items) => items.forEach((item) => set.add(item));
const isAnsweredRead = ({ method, status }) => method === 'GET' && status !== 0;

/** What is true of the DID, whoever knows it. Entries go by their versionIds. */
export class Account {
  /** The owner's recovery phrases, the newest last. */
  phrases = [PHRASE];
  byThief = new Set();
  /** A colleague's entries that give nobody control. */
  ordinary = new Set();
  /** The services and keys that the thief has added, each with the entry that did so. */
  planted = new Map();
  /** Those of them that the owner has knowingly kept. */
  kept = new Set();
  rotations = new Set();
  /** Entries that have, or may have, got out of the browser that signed them. */
  released = new Set();
  keysThatSigned = new Set();
  /** Each with the signed text, its key and the name that signed. */
  credentials = [];
  /** Each with its text, its holder, and its place in a status list. */
  badges = [];

  async phraseInControlOf(
    log,
    phrases = [...this.phrases.toReversed(), PAPER_PHRASE, SPARE_PHRASE],
  ) {
    for (const phrase of phrases) if ((await restoredFrom(phrase, log)).hasControl) return phrase;
    return undefined;
  }

  release(log) {
    addAll(this.released, idsOf(log));
  }

  noteStep({ intent, review, result, traffic, wasStopped, before }, view) {
    if (intent === 'sign' && !has(before.written, view.written.at(-1))) {
      const types = review.edits.map(({ type }) => type);
      if (types.includes('rotateKeys')) this.rotations.add(headOf(view.written));
    }
    if (intent === 'issue' && result) {
      this.keysThatSigned.add(result.key);
      this.credentials.push(result);
    }
    // A wallet that was cut off cannot know how far it had got.
    if (wasStopped || (['download', 'share'].includes(intent) && result))
      this.release(view.written);
    for (const { method, name, body, hasWritten, status } of traffic)
      if (method === 'PUT' && name === LOG && (hasWritten || status === 0))
        this.release(entriesIn(body));
  }
}

/** What one wallet has been shown and told. */
export class Knowledge {
  signedHere = new Set();
  /** Entries that came with a restore. The wallet cannot tell who wrote those. */
  restored = new Set();
  /** Entries of which the wallet has asked whether they are the owner's. */
  answered = new Set();
  /** Those of them that the owner has said are not. */
  disowned = new Set();
  /** Future-dated entries that the owner has signed again. */
  superseded = new Set();
  /** Every entry, and the text of every other file, that a host has served to this wallet. */
  shown = new Set();
  /** What hosts had served to the browsers whose backups were restored here. */
  reported = new Set();
  /** What had been shown when the owner last agreed to overwrite, and last dismissed an alarm. */
  agreedLosses = new Set();
  dismissed = new Set();
  /** Entries that a host has shown to a worker that lived to record them. */
  unsettled = new Set();
  exposedPhrases = new Set();
  /** The holders whose badges the owner has revoked here. */
  revoked = new Set();
  isWatching = false;
  /** By site: the last log at the public address, and at the origin if that is no older. Absent if unknown. */
  logs = new Map();
  /** By site: which of all looks was this wallet's last. */
  lastLooks = new Map();
  /** The hosts' last entries when the present alarm was raised. */
  headsAtAlarm = undefined;
  /** How many notifications there had been when the watch raised the present alarm. */
  notificationsBeforeAlarm = undefined;

  /** The same knowledge, with the `publicLog` and `originLog` of one site. */
  at(site) {
    return Object.assign(Object.create(this), this.logs.get(site));
  }

  get heads() {
    return [...this.logs.values()].map(({ publicLog }) => publicLog && headOf(publicLog)).join();
  }

  /** What a backup that is made now can tell of the hosts. */
  get sightings() {
    return { looks: [...this.lastLooks], served: [...this.shown, ...this.reported] };
  }

  /** A backup tells what its browser saw, so an older look of this one's says nothing any more. */
  noteBackup({ looks = [], served = [] } = {}) {
    addAll(this.reported, served);
    for (const [site, look] of looks)
      if (look > (this.lastLooks.get(site) ?? 0)) this.logs.set(site, {});
  }

  noteShown(traffic) {
    for (const { name, file } of traffic.filter(isAnsweredRead))
      if (file) addAll(this.shown, name === LOG ? idsOf(entriesIn(file.text)) : [file.text]);
  }

  /** The question says what becomes of the entries, so they may be published over. */
  noteAnswer(versionId, isDisowned) {
    this.answered.add(versionId);
    this.agreedLosses.add(versionId);
    if (isDisowned) this.disowned.add(versionId);
  }

  agreeToLoss(traffic) {
    this.noteShown(traffic);
    // Of a file that could not be read, the owner agrees to lose whatever it holds.
    const unread = traffic.filter(({ site, name, file }) => file && name === site.unreadable);
    this.agreedLosses = new Set([...this.shown, ...unread.map(({ file }) => file.text)]);
  }

  noteStep(step, view) {
    this.noteShown(step.traffic);
    this.noteLooks(step);
    this.noteEntries(step, view);
    if (step.intent === 'dismiss') this.dismissed = new Set([...this.shown, ...this.reported]);

    if (view.alarm && !step.before.alarm) this.headsAtAlarm = this.heads;
    if (!view.alarm) this.notificationsBeforeAlarm = undefined;
    else if (step.intent === 'watch' && !step.before.alarm)
      this.notificationsBeforeAlarm = step.before.notifications;
  }

  noteLooks({ traffic, wasStopped }) {
    const ofLog = traffic.filter(({ name }) => name === LOG);
    const looks = ofLog.filter((exchange) => isAnsweredRead(exchange) || exchange.hasWritten);
    for (const { site } of looks)
      this.logs.set(site, wasStopped ? {} : { publicLog: this.logs.get(site)?.publicLog });
    for (const { site } of looks) this.lastLooks.set(site, ++looksSoFar);
    // The worker may have stopped before it could record what it saw.
    if (wasStopped) return;
    for (const { site, isOrigin, hasWritten, body, file } of looks) {
      const log = entriesIn(hasWritten ? body : file?.text);
      this.logs.get(site)[isOrigin ? 'originLog' : 'publicLog'] = log;
      addAll(this.unsettled, idsOf(log));
    }
  }

  noteEntries({ intent, before }, { written }) {
    const added = idsOf(missingFrom(before.written, written));
    if (intent === 'restore') addAll(this.restored, added);
    if (intent === 'redate') addAll(this.superseded, idsOf(missingFrom(written, before.written)));
    if (intent === 'sign' || intent === 'redate') {
      const isNew = (id) => id === headOf(written) || !this.shown.has(id);
      addAll(this.signedHere, added.filter(isNew));
    }
  }
}
