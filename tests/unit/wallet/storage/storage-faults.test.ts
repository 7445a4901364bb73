// Fails each storage write of each operation in turn, and looks at what is left.
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { verifyHistory } from '../../../../lib/index';
import { REQUEST_SCHEMAS } from '../../../../lib/protocol/wallet-api';
import { watchRound } from '../../../../lib/wallet/watch/rounds';
import { parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { alice, approval, bob, forgeLog } from '../../../support/forge';
import { credentialAbout, fullWallet, requestFromPage, SITE } from '../../../support/full-wallet';
import { newGitHub } from '../../../support/github-did';
import { API_HOST, TOKEN } from '../../../support/github/stand-in';
import { browserOn, LOG, MINUTE, setClock } from '../../../support/hosted-did';
import { approveBatch, rowsFor, TEMPLATE } from '../../../support/issuing';
import { askToJoin, BOBS_PHRASE, personNamed, serviceNamed } from '../../../support/team';
import { memoryHost } from '../../../support/servers/memory-host';
import { PASSKEY } from '../../../support/passkey';
import { PASSWORD, PHRASE, THIRD_PHRASE } from '../../../support/secrets';
import { NOT_MINE, TestWallet } from '../../../support/test-wallet';

let full, ids;
beforeAll(async () => {
  full = await fullWallet();
  ids = full.ids;
});
afterEach(() => vi.restoreAllMocks());

const ROTATE = [{ type: 'rotateKeys' }];
const password = PASSWORD;
const id = (name) => () => ({ id: ids[name] });
const site = () => ({ origin: SITE.origin });

async function hostMovesAhead(wallet) {
  const other = await wallet.clone();
  await other.change(ids.plain, ROTATE);
  await other.call('host.publish', { id: ids.plain });
}
const hostLosesLog = (wallet) => wallet.fetch(LOG, { method: 'DELETE' });

async function takenIn(wallet) {
  await hostMovesAhead(wallet);
  await wallet.catchUp(ids.plain);
  return { id: ids.plain, versionId: (await wallet.get(ids.plain)).versionId };
}

async function datedAhead(wallet) {
  await setClock(wallet, wallet.time + 60 * MINUTE);
  await wallet.change(ids.plain, ROTATE);
  await setClock(wallet, wallet.time - 60 * MINUTE);
  return { id: ids.plain, versionId: (await wallet.get(ids.plain)).versionId };
}

const firstCredential = async (wallet) => ({
  id: ids.plain,
  credentialId: (await wallet.call('credentials.list', { id: ids.plain })).credentials[0]
    .credentialId,
});

async function otherPhrase(wallet) {
  await wallet.call('phrase.add', { password, phrase: THIRD_PHRASE });
  return { password, ...(await wallet.call('phrases.list'))[1] };
}

const unsignedBatch = async (wallet) => ({
  id: ids.plain,
  batchId: await approveBatch(wallet, ids.plain, { asTwin: false, form: 'jwt' }),
});

async function admitBob(wallet) {
  const colleague = await browserOn({ fetch: wallet.fetch, time: wallet.time }, BOBS_PHRASE);
  const { text } = await askToJoin(colleague, (await wallet.get(ids.plain)).did);
  await wallet.change(ids.plain, { type: 'admit', request: text, name: 'Bob', rights: ['change'] });
}

/** Each prepares a copy of the full wallet, and gives the operation's parameters. `elsewhere` takes a fetch for a host's name. */
const WRITERS = {
  'wallet.create': async (wallet) => (
    await wallet.call('wallet.reset'),
    { password, phrase: PHRASE }
  ),
  'wallet.unlock': () => ({ password }),
  'wallet.lock': () => ({}),
  'wallet.noteUserAction': () => ({}),
  'wallet.setLockTime': () => ({ minutes: 5 }),
  'wallet.changePassword': () => ({ password, newPassword: password }),
  'wallet.reset': () => ({}),
  'passkey.add': () => PASSKEY,
  'passkey.unlock': async (wallet) => (await wallet.call('passkey.add', PASSKEY), PASSKEY),
  'passkey.remove': async (wallet) => (await wallet.call('passkey.add', PASSKEY), { password }),
  'passkey.dismiss': async (wallet) => {
    await wallet.call('passkey.add', PASSKEY);
    await wallet.call('wallet.changePassword', { password, newPassword: password });
    return {};
  },
  'identity.create': () => ({ name: 'New', address: 'new.example' }),
  'identity.rename': () => ({ id: ids.plain, name: 'Renamed' }),
  'identity.export': id('paper'),
  'identity.remove': id('drafted'),
  'change.review': async (wallet) => (await hostLosesLog(wallet), { id: ids.plain, edits: ROTATE }),
  async 'change.sign'(wallet) {
    const request = { id: ids.imported, edits: ROTATE };
    return { ...request, ...(await wallet.call('change.review', request)) };
  },
  'host.check': async (wallet) => ((wallet.time += 1), { id: ids.plain }),
  async 'host.allowOverwrite'(wallet) {
    await wallet.fetch(LOG, { method: 'PUT', body: forgeLog([{}]) });
    await wallet.call('host.check', { id: ids.plain });
    const { losses } = await wallet.call('publishing.get', { id: ids.plain });
    return { id: ids.plain, marks: losses.map(({ mark }) => mark) };
  },
  async 'elsewhere.answer'(wallet) {
    await hostMovesAhead(wallet);
    await wallet.call('host.check', { id: ids.plain });
    const { digest } = await wallet.call('elsewhere.get', { id: ids.plain });
    return { id: ids.plain, digest, answer: NOT_MINE };
  },
  'entry.disown': takenIn,
  async 'exposure.hostSecured'(wallet) {
    await wallet.call('entry.disown', await takenIn(wallet));
    return { id: ids.plain };
  },
  async 'whois.adopt'(wallet) {
    const other = await wallet.clone();
    await other.call('credential.setPublished', {
      ...(await firstCredential(other)),
      isPublished: true,
    });
    await other.call('host.publish', { id: ids.plain });
    return { id: ids.plain };
  },
  'host.publish': async (wallet) => (await wallet.change(ids.plain, ROTATE), { id: ids.plain }),
  'uploads.set': () => ({
    id: ids.paper,
    url: 'https://paper.example',
    username: '',
    password: '',
  }),
  'uploads.setGitHub'(_wallet, elsewhere) {
    const github = newGitHub();
    elsewhere.set(API_HOST, github.fetch);
    return { id: ids.paper, repository: github.addSite('alice/site').name, token: TOKEN };
  },
  'uploads.remove': id('plain'),
  'watch.set': () => ({ id: ids.plain, isOn: true }),
  async 'alarm.dismiss'(wallet) {
    await wallet.call('watch.set', { id: ids.plain, isOn: true });
    await hostMovesAhead(wallet);
    await watchRound(wallet.wallet);
    expect(await wallet.call('alarms.list')).toHaveLength(1);
    return { id: ids.plain };
  },
  'credential.add': () => ({ id: ids.plain, file: credentialAbout('did:example:a') }),
  'credential.setPublished': async (wallet) => ({
    ...(await firstCredential(wallet)),
    isPublished: true,
  }),
  'credential.remove': firstCredential,
  'draft.request': id('drafted'),
  'draft.addProofs': async (wallet) => ({
    id: ids.drafted,
    file: JSON.stringify(
      approval(parseLog(await wallet.call('draft.request', { id: ids.drafted })).at(-1), [bob]),
    ),
  }),
  'draft.discard': id('drafted'),
  async 'draft.bringBack'(wallet) {
    await wallet.call('draft.discard', { id: ids.drafted });
    return {
      id: ids.drafted,
      ...(await wallet.call('drafts.get', { id: ids.drafted })).discarded[0],
    };
  },
  'witness.create': () => ({ name: 'Second' }),
  'witness.sign': () => ({ log: full.witnessedLog('a', 'b') }),
  'resolver.resolve': async (wallet) => ({ didUrl: (await wallet.get(ids.plain)).did }),
  'import.add': () => ({
    name: 'New',
    source: { kind: 'log', log: forgeLog([{}, {}]) },
    keys: alice.secretMultikey,
    phrase: THIRD_PHRASE,
    keepPhrase: true,
  }),
  'backup.create': () => ({ password }),
  async 'backup.restore'(wallet) {
    const file = await wallet.call('backup.create', { password });
    await wallet.call('wallet.reset');
    return { file, password };
  },
  'exposure.begin': () => ({ password, phrase: THIRD_PHRASE }),
  async 'exposure.keep'(wallet) {
    await wallet.change(ids.plain, {
      type: 'addOutsideKey',
      publicKey: bob.did,
      relationships: [],
    });
    await wallet.call('exposure.begin', { password, phrase: THIRD_PHRASE });
    return { id: ids.plain, mark: bob.multikey };
  },
  'phrase.add': () => ({ password, phrase: THIRD_PHRASE }),
  'phrase.setMain': otherPhrase,
  'phrase.markExposed': otherPhrase,
  'whois.withdraw': id('plain'),
  'witness.withdraw': async (wallet) => ({
    ...(await wallet.call('witnesses.list')).witnessed[0],
    despite: ['host_unchecked'],
  }),
  'dates.sign': async (wallet) => ({
    id: ids.plain,
    ...(await wallet.call('dates.review', await datedAhead(wallet))),
  }),
  'dates.discard': datedAhead,
  'approval.approve': async (wallet) => ({
    id: await requestFromPage(wallet, 'signJwt', { payload: {} }),
    identityId: ids.plain,
    keyId: (await wallet.get(ids.plain)).keys[1].id,
  }),
  'approval.witness': async (wallet) => ({
    id: await requestFromPage(wallet, 'witness', { log: full.witnessedLog('a', 'b') }),
  }),
  'approval.reject': async (wallet) => ({
    id: await requestFromPage(wallet, 'signJwt', { payload: {} }),
    block: true,
  }),
  async 'batch.approve'(wallet) {
    const source = { kind: 'rows', template: TEMPLATE, rows: rowsFor(2) };
    const draft = { id: ids.plain, form: 'jwt', asTwin: false, source };
    return { ...draft, batchId: 'new', digest: (await wallet.call('batch.review', draft)).digest };
  },
  'batch.sign': async (wallet) => ({ ...(await unsignedBatch(wallet)), start: 0 }),
  'batch.dropUnsigned': unsignedBatch,
  'issued.revoke': () => ({ id: ids.plain, batchId: full.issued.batchId, position: 1 }),
  'copy.revoke': () => ({ file: full.issued.texts[0] }),
  async 'formerAddress.setKept'(wallet) {
    const { did } = await wallet.get(ids.plain);
    await wallet.change(ids.plain, { type: 'move', address: 'new.example' });
    return { id: ids.plain, former: did, isKept: false };
  },
  async 'join.ask'(wallet) {
    const log = forgeLog([{}], { address: 'firm.example' });
    await wallet.fetch('https://firm.example/.well-known/did.jsonl', { method: 'PUT', body: log });
    return { did: 'firm.example', name: 'The firm' };
  },
  async 'person.rename'(wallet) {
    await admitBob(wallet);
    return { id: ids.plain, person: (await personNamed(wallet, ids.plain, 'Bob')).id, name: 'Rob' };
  },
  async 'overtaken.drop'(wallet) {
    await admitBob(wallet);
    const other = await wallet.clone();
    await wallet.change(ids.plain, serviceNamed('late'));
    await other.change(ids.plain, ROTATE);
    await other.call('host.publish', { id: ids.plain });
    await wallet.catchUp(ids.plain);
    return { id: ids.plain };
  },
  'network.set': () => ({
    sidetreeNode: 'https://node.example',
    sidetreeMethod: 'ion',
    gateway: '',
  }),
  'site.disconnect': site,
  'site.forget': site,
  'site.setBlocked': () => ({ ...site(), blocked: true }),
};

const READERS =
  /\.(state|get|list|preview|timeline|generate|reveal|verify|keptLog|losses|health|origin|inTab|signatures|notice|ofDid|uses|find|read)$|^(key\.export|sign\.make|(witness|dates|batch|copy)\.review|approval\.checkHost)$/;

test('every operation that can write is tried here', () => {
  expect(Object.keys(WRITERS).sort()).toEqual(
    Object.keys(REQUEST_SCHEMAS)
      .filter((name) => !READERS.test(name))
      .sort(),
  );
});

/** Makes write number `failing` go wrong, and tells whether that many writes were reached. */
function injectFault(wallet, failing, kind) {
  let writes = 0;
  const diskFull = new DOMException('The quota has been exceeded.', 'QuotaExceededError');
  for (const name of ['put', 'delete']) {
    const original = IDBObjectStore.prototype[name];
    vi.spyOn(IDBObjectStore.prototype, name).mockImplementation(function (...args) {
      if (++writes !== failing) return original.apply(this, args);
      if (kind === 'a full disk') throw diskFull;
      const request = original.apply(this, args);
      request.addEventListener('success', () => this.transaction.abort());
      return request;
    });
  }
  for (const name of ['set', 'delete']) {
    vi.spyOn(wallet.session, name).mockImplementation((...args) => {
      if (++writes === failing) throw diskFull;
      return Map.prototype[name].apply(wallet.session, args);
    });
  }
  return () => writes >= failing;
}

/** What a user has: each DID's whole log, and whether they can go on with it. */
async function holdings(wallet) {
  if ((await wallet.call('wallet.state')).phase === 'new') return 'no wallet';
  await wallet.call('wallet.unlock', { password });
  expect((await wallet.call('wallet.health')).damage).toEqual([]);
  const found = {};
  for (const { id: each, name } of await wallet.list()) {
    const { custody, keys, entries, hasDraft } = await wallet.get(each);
    const { total } = await wallet.call('identity.timeline', { id: each, limit: 0 });
    const files = await wallet
      .files(each)
      .catch(({ code }) => void expect(code).toBe('time_in_future'));
    if (files)
      expect(
        await verifyHistory(files['did.jsonl'], { witnessFile: files['did-witness.json'] }),
      ).toMatchObject({ valid: true, versions: entries });
    found[name] = {
      custody,
      hasDraft,
      entries,
      total,
      canLeave: Boolean(files),
      holdsAll: keys.every(({ isHeld }) => isHeld),
    };
  }
  const kinds = (await wallet.rows()).map(([key]) => key.split('/')[0]);
  return { found, kinds };
}

describe('a full disk, or a transaction that is cut short,', () => {
  test.each(Object.entries(WRITERS))(
    'at each write of %s leaves the old state or the new',
    async (operation, prepare) => {
      const host = memoryHost(Object.fromEntries(full.host.files));
      const start = Object.assign(await full.wallet.clone(), { fetch: host.fetch });
      const elsewhere = new Map();
      const params = await prepare(start, elsewhere);
      const hosted = Object.fromEntries(host.files);
      async function attempt() {
        const own = memoryHost(hosted).fetch;
        const fetch = (url, init) => (elsewhere.get(new URL(url).host) ?? own)(url, init);
        return Object.assign(await start.clone(), { fetch });
      }

      const finished = await attempt();
      await finished.call(operation, params);
      const allowed = [await holdings(await attempt()), await holdings(finished)];

      for (const kind of ['a full disk', 'cut short'])
        for (let failing = 1; ; failing++) {
          const wallet: TestWallet = await attempt();
          const wasReached = injectFault(wallet, failing, kind);
          const outcome = await wallet.call(operation, params).catch((error) => ({ error }));
          vi.restoreAllMocks();
          if (!wasReached()) {
            expect(failing).toBeGreaterThan(1);
            break;
          }
          expect(outcome.error.code).toBe('storage_failed');
          wallet.restartWorker();
          expect(allowed).toContainEqual(await holdings(wallet));
        }
    },
  );
});
