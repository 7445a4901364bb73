// The walk's only way to the wallet: what a user can do in one browser, and what its screens show.
import { LRUCache } from 'lru-cache';
import { LogbookError } from '../../../lib/data/error';
import { watchRound } from '../../../lib/wallet/watch/rounds';
import { asLog } from '../forge';
import { PASSWORD } from '../secrets';
import { CREDENTIAL } from '../signing';
import { newWallet } from '../test-wallet';
import { fragmentOf, headOf, witnessFileFor } from './logs';
import { uploadUrlOf } from './site';
import { StoppableWorker } from './stoppable-worker';

const password = PASSWORD;
/** A recovery phrase that has given only an update key so far looks like a paper one. */
const NOT_PAPER = ['paper_phrase'];
/** Codes that tell the user of nothing to do, or that blame the storage or the screen. */
const DEAD_ENDS = [undefined, 'internal', 'damaged', 'storage_failed', 'invalid_request', 'locked'];

export const isRefusal = (error) => !DEAD_ENDS.includes(error.code);
export const needsAnotherPhrase = (error) => ['key_not_held', 'left_phrase'].includes(error?.code);

const sourceOf = (log, witnessFile = witnessFileFor(log)) => ({
  kind: 'log',
  log: asLog(log),
  witnessFile,
});

export class Browser {
  static async withPhrase(phrase) {
    return new Browser(await newWallet(phrase));
  }

  constructor(wallet, id?) {
    Object.assign(this, { wallet, id });
    this.startWorker();
  }

  async copy() {
    return new Browser(await this.wallet.clone(), this.id);
  }

  /** Calls an operation on the DID. */
  call(operation, params = {}) {
    return this.wallet.call(operation, { id: this.id, ...params });
  }

  // The browser itself

  connect(fetch) {
    this.wallet.fetch = async (url, init) => fetch(String(url), init ?? {});
  }

  setClock(time) {
    this.wallet.time = time;
  }

  startWorker() {
    this.wallet.restartWorker();
    this.worker = new StoppableWorker(this.wallet.wallet);
  }

  lock() {
    return this.wallet.call('wallet.lock');
  }

  async unlock() {
    if ((await this.wallet.call('wallet.state')).phase === 'locked')
      await this.wallet.call('wallet.unlock', { password });
  }

  // What the screens show. None of it may ask a host.

  async read() {
    const detail = await this.call('identity.get');
    const { entries } = await this.call('identity.timeline', { limit: 1000 });
    const [listed] = await this.wallet.list();
    const [exposure] = (await this.wallet.call('exposure.get')).dids;
    const [alarm] = await this.wallet.call('alarms.list');
    const losses = await this.call('identity.losses');
    const phrases = await this.wallet.call('phrase.reveal', { password });
    const written = entries.toReversed().map(({ text }) => JSON.parse(text));
    return {
      did: detail.did,
      givenUp: detail.formerAddresses.filter(({ isKept }) => !isKept).map(({ did }) => did),
      formerDids: detail.formerAddresses.map(({ did }) => did),
      status: detail.status,
      next: detail.next,
      listedStatus: listed.status,
      /** With the draft, which `log` leaves out. */
      written,
      log: written.slice(0, detail.entries),
      hasDraft: detail.hasDraft,
      colleagues: (await this.call('people.get')).people.filter(
        ({ isOwn, rights }) => !isOwn && rights.some((right) => right !== 'witness'),
      ),
      overtaken: detail.overtaken?.edits,
      issued: (await this.call('register.get', { limit: 1000 })).issued,
      holdsUpdateKey: detail.custody === 'wallet',
      retiredKeys: detail.keys.filter((key) => key.isRetired).map(({ id }) => fragmentOf(id)),
      phrases: phrases.map(({ phrase }) => phrase),
      isClear: exposure?.state === 'clear',
      /** The edits that replace what is known to be exposed. */
      remedy: exposure?.edits ?? [],
      /** What to undo or knowingly keep. `content` is a public key, or a service's id. */
      questions: (exposure?.uncertainKeys ?? []).map(({ mark, remove, replace }) => ({
        mark,
        content: mark,
        undo: remove.length > 0 ? remove : replace,
      })),
      /** What the thief did that the remedy undoes, unless it is kept. */
      keepable: (exposure?.leftovers ?? [])
        .filter(({ canKeep }) => canKeep)
        .map(({ mark, words, canUndo }) => ({
          mark,
          canUndo,
          content: /#[\w-]+/.exec(words)?.[0],
        })),
      /** The kind of an alarm that has not been dismissed. */
      alarm: alarm?.kind,
      notifications: this.wallet.notifications.length,
      warnsBeforeRemoval: losses.some((loss) => /\b(log|draft)s?\b/.test(loss)),
      screens: JSON.stringify([detail, entries, listed, exposure, alarm, losses]),
    };
  }

  get badge() {
    return this.wallet.badge;
  }

  async discardedDrafts() {
    return (await this.call('drafts.get')).discarded.map(({ versionId }) => versionId);
  }

  // Changes

  async create(options) {
    this.id = await this.wallet.create(options);
  }

  async review(edits, { paperPhrase, trustsClock, overridesLeftPhrase } = {}) {
    const despite = [trustsClock && 'clock_ahead', overridesLeftPhrase && 'left_phrase'].filter(
      Boolean,
    );
    const request = { edits, paperPhrase, despite };
    const { digest, salt, json, cautions } = await this.call('change.review', request);
    return {
      edits,
      document: JSON.parse(json).document,
      warnsOfRevoking: (key) =>
        cautions.some(
          (caution) =>
            caution.includes('nothing signed with it verifies') ||
            (caution.includes(key) && caution.includes('stops verifying')),
        ),
      request: { ...request, digest, salt },
    };
  }

  sign(review) {
    return this.call('change.sign', review.request);
  }

  async reviewDates({ paperPhrase }) {
    const { digest } = await this.call('dates.review', { paperPhrase });
    return { request: { paperPhrase, digest } };
  }

  signDates(review) {
    return this.call('dates.sign', review.request);
  }

  /** `form` is `jwt` or `proof`. */
  async signCredential(form) {
    const asked = { file: JSON.stringify(CREDENTIAL), form };
    const [choice] = (await this.wallet.call('sign.preview', asked)).choices;
    if (choice.obstacle) throw new LogbookError('key_not_held', choice.obstacle);
    const signer = { identityId: this.id, keyId: choice.key.id, danger: choice.danger };
    const signed = await this.wallet.call('sign.make', { ...asked, ...signer });
    const keyId =
      form === 'jwt'
        ? JSON.parse(Buffer.from(signed.split('.')[0], 'base64url')).kid
        : JSON.parse(signed).proof.verificationMethod;
    return {
      signed,
      did: keyId.split('#')[0],
      key: fragmentOf(keyId),
      wasCautioned: choice.cautions.length > 0 || choice.danger !== null,
      wasCalledUnpublished: choice.isUnpublished,
    };
  }

  // Drafts

  shareDraft() {
    return this.call('draft.request');
  }

  addProofs(file) {
    return this.call('draft.addProofs', { file });
  }

  discardDraft() {
    return this.call('draft.discard');
  }

  bringBackDraft(versionId) {
    return this.call('draft.bringBack', { versionId });
  }

  // The host

  /** The address whose card is shown: the present one, until that needs nothing. */
  async addressToDo() {
    const home = await this.call('publishing.get');
    const { formerAddresses } = await this.call('identity.get');
    for (const { did } of home.next === 'none'
      ? formerAddresses.filter(({ isKept }) => isKept)
      : []) {
      const view = await this.call('publishing.get', { former: did });
      if (view.next !== 'none') return view;
    }
    return home;
  }

  setKept(former, isKept) {
    return this.call('formerAddress.setKept', { former, isKept });
  }

  /** `agreesToLoss` is called when the wallet asks whether to replace what is on the host. */
  async despiteLosses(former, send, agreesToLoss) {
    try {
      return await send();
    } catch (error) {
      if (!['history_conflict', 'file_conflict'].includes(error.code)) throw error;
      const { losses } = await this.call('publishing.get', { former });
      const { next } = await this.call('identity.get');
      if (next === 'answer' || losses.every(({ isAgreed }) => isAgreed) || !agreesToLoss())
        throw error;
      await this.call('host.allowOverwrite', { marks: losses.map(({ mark }) => mark) });
      return send();
    }
  }

  async publish({ agreesToLoss, trustsClock }) {
    const { former, address, uploads } = await this.addressToDo();
    const target = { url: uploadUrlOf(address), username: 'owner', password: 'upload password' };
    if (!uploads) await this.call('uploads.set', { former, ...target });
    const despite = trustsClock ? ['clock_ahead'] : [];
    await this.despiteLosses(
      former,
      () => this.call('host.publish', { former, despite }),
      agreesToLoss,
    );
  }

  async download({ agreesToLoss }) {
    const { former, address } = await this.addressToDo();
    const files = await this.despiteLosses(
      former,
      () => this.call('identity.export', { former }),
      agreesToLoss,
    );
    const { unwantedUrls } = await this.call('publishing.get', { former });
    return {
      address,
      files: Object.fromEntries(files.map(({ path, content }) => [path.at(-1), content])),
      deletions: unwantedUrls.map((url) => url.split('/').at(-1)),
    };
  }

  check() {
    return this.call('host.check');
  }

  /** `isMine(versionId)` is called for each entry that the wallet asks about. */
  async answerForEntries({ isMine, keepsOwn, agreeToLose }) {
    const { digest, entries, displaced, ifMine, canOverwrite } = await this.call('elsewhere.get');
    const except = entries.map(({ versionId }) => versionId).filter((id) => isMine(id));
    const answer =
      except.length === entries.length
        ? { kind: 'mine', keepsOwn: keepsOwn && canOverwrite }
        : { kind: 'not-mine', except };
    const isToldOfLoss = ifMine.join().includes('publishing replaces them');
    if (answer.kind === 'mine' && !answer.keepsOwn && isToldOfLoss) displaced.forEach(agreeToLose);
    await this.call('elsewhere.answer', { digest, answer });
  }

  disown(versionId) {
    return this.call('entry.disown', { versionId });
  }

  secureHost() {
    return this.call('exposure.hostSecured');
  }

  typePaper(phrase) {
    return this.wallet.call('import.add', {
      name: 'Again',
      source: { kind: 'wallet', id: this.id },
      phrase,
    });
  }

  async dropDatedAhead() {
    await this.call('dates.discard', { versionId: (await this.call('identity.get')).versionId });
  }

  // The watch

  setWatch(isOn) {
    return this.call('watch.set', { isOn });
  }

  runWatchRound() {
    return watchRound(this.wallet.wallet);
  }

  dismissAlarm() {
    return this.call('alarm.dismiss');
  }

  // Custody

  backUp() {
    return this.wallet.call('backup.create', { password });
  }

  restoreBackup(file) {
    return this.wallet.call('backup.restore', { password, file });
  }

  /** `phrase` is typed beside the wallet's own, with "Keep this phrase" ticked or not. */
  async addDid(did, { phrase, keepPhrase } = {}) {
    const request = { name: 'Again', source: { kind: 'did', did }, phrase, keepPhrase };
    this.id = (await this.wallet.call('import.add', request)).id;
  }

  importLog(log) {
    return this.wallet.call('import.add', { name: 'Again', source: sourceOf(log) });
  }

  removeDid() {
    return this.call('identity.remove');
  }

  addPhrase(phrase) {
    return this.wallet.call('phrase.add', { password, phrase, despite: NOT_PAPER });
  }

  async makeMainPhrase(phrase) {
    const phrases = await this.wallet.call('phrase.reveal', { password });
    const views = await this.wallet.call('phrases.list');
    const { fingerprint } = views[phrases.findIndex((stored) => stored.phrase === phrase)];
    await this.wallet.call('phrase.setMain', { password, fingerprint });
  }

  declareExposure(newPhrase) {
    return this.wallet.call('exposure.begin', { password, phrase: newPhrase, despite: NOT_PAPER });
  }

  keep(question) {
    return this.call('exposure.keep', { mark: question.mark });
  }
}

const restorations = new LRUCache({ max: 1000 });

/** What a new wallet would get from this phrase and this log alone. */
export async function restoredFrom(phrase, log) {
  const key = `${phrase} ${headOf(log)}`;
  if (!restorations.has(key)) {
    const wallet = await newWallet(phrase);
    const { custody, keys } = await wallet.call('import.preview', { source: sourceOf(log) });
    const hasAnyKey = keys.some(({ source }) => source === 'phrase');
    restorations.set(key, { hasControl: custody === 'wallet', hasAnyKey });
  }
  return restorations.get(key);
}
