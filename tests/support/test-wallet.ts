// The real wallet behind its real router, with the browser's part played in memory.
import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { routeMessage } from '../../lib/wallet/api/router';
import { ALL_TABLES } from '../../lib/wallet/custody/all-tables';
import { channelOf } from '../../lib/wallet/publishing/choose-channel';
import { Wallet } from '../../lib/wallet/wallet';
import { parseLog } from './other-implementations/didwebvh-ts';
import { approval } from './forge';
import { PASSWORD, PHRASE } from './secrets';

export const EXTENSION = 'chrome-extension://logbook';

export const MINE = { kind: 'mine' };
export const NOT_MINE = { kind: 'not-mine' };

export class TestWallet {
  /** In the past, so that changes made within one second do not run ahead of a judge's clock. */
  time = Date.UTC(2026, 0, 1);
  session = new Map();
  windows = [];
  notifications = [];
  badge = 0;
  /** The ids of windows and tabs that have gone without telling the wallet. */
  goneWindows = new Set();
  goneTabs = new Set();
  hasPrivateWindow = true;
  hasUploadConsent = true;
  fetch = () => Promise.reject(new Error('no network'));
  factory = new IDBFactory();

  constructor() {
    this.restartWorker();
  }

  restartWorker() {
    this.wallet = new Wallet({
      now: () => this.time,
      fetch: (url, init) => this.fetch(url, init),
      sessionStore: {
        get: async (key) => structuredClone(this.session.get(key)),
        set: async (key, value) => void this.session.set(key, structuredClone(value)),
        remove: async (key) => void this.session.delete(key),
      },
      wakeAt: async (time) => void (this.wakesAt = time),
      announceChange() {},
      scheduleWatch: async (minutes) => void (this.nextRound = minutes),
      showAlarms: async (count) => void (this.badge = count),
      notify: async (message) => void this.notifications.push(message),
      hasUploadConsent: async () => this.hasUploadConsent,
      openApprovalWindow: async (id) => this.windows.push(id),
      closeWindow: async () => {},
      isWindowOpen: async (id) => !this.goneWindows.has(id),
      hasPrivateWindow: async () => this.hasPrivateWindow,
      isTabWaiting: async (id) => !this.goneTabs.has(id),
      originOfTab: async () => undefined,
      contextOfTab: async () => 'ordinary',
    });
    // Each wallet has a database of its own, as it would in its own browser profile.
    const { database } = this.wallet;
    const connect = database.connect.bind(database);
    database.connect = () => {
      globalThis.indexedDB = this.factory;
      return connect();
    };
  }

  send(message, sender) {
    return routeMessage(this.wallet, EXTENSION, JSON.parse(JSON.stringify(message)), sender);
  }

  async call(operation, params = {}) {
    const outcome = await this.send({ kind: 'wallet', operation, params }, { origin: EXTENSION });
    if (!outcome.ok) throw Object.assign(new Error(outcome.error.message), outcome.error);
    return JSON.parse(JSON.stringify(outcome.value));
  }

  rows() {
    return this.wallet.database.getAll('');
  }

  write(...writes) {
    return this.wallet.database.commit(writes);
  }

  /** Everything in the vault, as someone with the password would see it. */
  async decrypted() {
    return JSON.stringify(
      await Promise.all(ALL_TABLES.map((table) => this.wallet.records.list(table))),
    );
  }

  async list() {
    return (await this.call('identities.list')).identities;
  }

  async clone() {
    const copy = Object.assign(new TestWallet(), {
      time: this.time,
      session: new Map(this.session),
      fetch: this.fetch,
    });
    await copy.write(...(await this.rows()).map(([put, value]) => ({ put, value })));
    return copy;
  }

  async create(options = {}) {
    return (
      await this.call('identity.create', { name: 'Alice', address: 'example.com', ...options })
    ).id;
  }

  get(id) {
    return this.call('identity.get', { id });
  }

  async change(id, edits, extra = {}) {
    const request = { id, edits: [edits].flat(), ...extra };
    const review = await this.call('change.review', request);
    await this.call('change.sign', { ...request, digest: review.digest, salt: review.salt });
    return review;
  }

  /** Has these keys approve the draft. */
  async witness(id, keys) {
    const draft = parseLog(await this.call('draft.request', { id })).at(-1);
    await this.call('draft.addProofs', { id, file: JSON.stringify(approval(draft, keys)) });
  }

  /** Answers for the entries from elsewhere that the wallet has seen. Gives what it showed. */
  async answer(id, answer) {
    const shown = await this.call('elsewhere.get', { id });
    await this.call('elsewhere.answer', { id, digest: shown.digest, answer });
    return shown;
  }

  /** Checks the host, and says "That was me". */
  async catchUp(id) {
    await this.call('host.check', { id });
    return this.answer(id, MINE);
  }

  /** Agrees to all that the last check found publishing would destroy. Gives that. */
  async allowOverwrite(id) {
    const { losses } = await this.call('publishing.get', { id });
    await this.call('host.allowOverwrite', { id, marks: losses.map(({ mark }) => mark) });
    return losses;
  }

  /** What would be uploaded, by file name. Unlike a download, it does not look at the host. */
  async files(id) {
    const files = await (await channelOf(this.wallet, id)).export(this.wallet, id);
    return Object.fromEntries(files.map(({ path, content }) => [path.at(-1), content]));
  }

  async log(id) {
    return (await this.files(id))['did.jsonl'];
  }
}

const templates = new Map();

/** Set up and unlocked. Hashing the password is slow, so that is done once for each phrase. */
export async function newWallet(phrase = PHRASE) {
  if (!templates.has(phrase)) {
    const template = new TestWallet();
    await template.call('wallet.create', { password: PASSWORD, phrase });
    templates.set(phrase, template);
  }
  return templates.get(phrase).clone();
}
