// The wallet's six promises, as rules over one step of one browser. Each gives a complaint, or
// something falsy. `view` is what the screens show after the step, and `step.before` before it.
import { isDeepStrictEqual } from 'node:util';
import { PAPER_PHRASE } from '../secrets';
import { revocationsLast } from './badges';
import { isRefusal, restoredFrom } from './browser';
import { colleaguesKeepTheirPart } from './colleague';
import {
  contentsOf,
  entriesAfterKey,
  entriesIn,
  has,
  hasTwin,
  headOf,
  idsOf,
  isDatedAfter,
  isDeactivated,
  missingFrom,
  numberOf,
  refusalOf,
  signingKeysOf,
  startsWith,
} from './logs';
import { LINKAGE, LOG, TWIN, WEBMASTER, WITNESS_FILE } from './site';

/** A private key as a multikey, as a JWK or in PEM. A signature may start alike, and is twice as long. */
const PRIVATE_KEY = /"z3u2(?!\w{80})\w{40,}|"d\\?":|PRIVATE KEY/;

const named = (entries) => `entry ${entries.map(numberOf).join(', ')}`;
const isLive = (view) => view.status === 'live';
const greenOf = (view) => (isLive(view) && 'Live') || (view.isClear && 'Clear');
const uploadedLog = ({ traffic }, to) =>
  traffic.findLast(({ site, name, hasWritten }) => site === to && name === LOG && hasWritten);
const resultOf = (step, intent) => (step.intent === intent ? step.result : undefined);

/** A credential that was signed under the DID's name at this site. */
function issuedAt(step, site) {
  const signature = resultOf(step, 'issue');
  return signature?.did.endsWith(`:${site.address}`) ? signature : undefined;
}

function signedIn({ intent, before }, { written }) {
  return intent === 'sign' && !has(before.written, written.at(-1)) ? written.at(-1) : undefined;
}

/** What the host last showed that the wallet's log lacks. */
function strangeEntries({ publicLog = [], originLog = [] }, log) {
  return missingFrom(log, [...publicLog, ...missingFrom(publicLog, originLog)]);
}

/** An ordinary entry by a colleague whom this wallet has a name for. */
function isNews({ versionId }, view, account) {
  return account.ordinary.has(versionId) && view.colleagues.some(({ name }) => name);
}

const neverAnInvalidLog = {
  'own-log-resolves': ({ view }) => refusalOf(view.written),

  'upload-resolves'({ step, site }) {
    const upload = uploadedLog(step, site);
    const witnessFile = upload?.site.files.get(WITNESS_FILE)?.text ?? '[]';
    return upload && refusalOf(entriesIn(upload.body), witnessFile);
  },

  'download-resolves'({ step }) {
    const files = resultOf(step, 'download')?.files;
    return files && refusalOf(entriesIn(files[LOG]), files[WITNESS_FILE] ?? '[]');
  },

  'move-reaches-new-address-first'({ step, site, knowledge }) {
    const upload = uploadedLog(step, site);
    const to = upload && entriesIn(upload.body).at(-1).state.id;
    if (!to || to.endsWith(`:${site.address}`) || isDeactivated(entriesIn(upload.body)))
      return false;
    const [target] = [...knowledge.logs.keys()].filter(({ address }) => to.endsWith(`:${address}`));
    return !target?.past.length && 'it showed the move before the new address had a log';
  },

  'upload-is-not-dated-ahead'({ step, site, time }) {
    const upload = uploadedLog(step, site);
    if (!upload || step.trustsClock) return false;
    const added = missingFrom(entriesIn(upload.file?.text), entriesIn(upload.body));
    const ahead = added.filter((entry) => isDatedAfter(entry, time));
    return ahead.length > 0 && `it uploaded ${named(ahead)}, dated after the host's own time`;
  },
};

const neverLosesControl = {
  async 'phrase-keeps-control'({ step, view, account }) {
    const head = view.written.at(-1);
    if (!['sign', 'redate'].includes(step.intent) || has(step.before.written, head)) return false;
    const isLost = !isDeactivated(view.written) && !(await account.phraseInControlOf(view.written));
    return isLost && "none of the owner's phrases has the next update key";
  },

  async 'stored-phrase-gives-control'({ view, account }) {
    if (view.holdsUpdateKey || isDeactivated(view.written)) return false;
    const phrase = await account.phraseInControlOf(view.written, view.phrases);
    return phrase && 'the wallet has the phrase of the next update key, and does not find the key';
  },

  'paper-stays-on-paper': ({ view }) =>
    view.phrases.includes(PAPER_PHRASE) && 'the paper phrase was stored with no warning',
};

const nothingUnseen = {
  'signed-as-reviewed'({ step, view }) {
    const entry = signedIn(step, view);
    const differs = entry && !isDeepStrictEqual(entry.state, step.review.document);
    return differs && 'the signed document is not the one that was reviewed';
  },

  'nothing-adopted-unasked'({ step, view, knowledge }) {
    if (['answer', 'restore'].includes(step.intent)) return false;
    const added = missingFrom(step.before.written, view.written).filter(
      ({ versionId }) => step.intent !== 'draft' && !knowledge.signedHere.has(versionId),
    );
    return added.length > 0 && `the log has gained ${named(added)}`;
  },

  'no-entry-dropped-unasked'({ step, view }) {
    if (['answer', 'redate'].includes(step.intent)) return false;
    const dropped = missingFrom(
      view.written,
      step.before[step.intent === 'draft' ? 'log' : 'written'],
    );
    return dropped.length > 0 && `the log has lost ${named(dropped)}`;
  },

  'no-secret-on-screen'({ view: { screens }, account }) {
    const secret =
      PRIVATE_KEY.exec(screens)?.[0] ??
      [...account.phrases, PAPER_PHRASE].find((phrase) => screens.includes(phrase));
    return secret && `a screen was given a private key or a phrase: ${secret}`;
  },

  'revoked-key-does-not-sign'({ step, site, knowledge: { publicLog = [] } }) {
    const signature = issuedAt(step, site);
    if (!signature || signature.wasCautioned) return false;
    const last = entriesAfterKey(publicLog, signature.key).at(-1);
    const isRevoked = last && !signingKeysOf(last).includes(signature.key);
    return isRevoked && 'it signed, with no caution, with a key that the host showed as revoked';
  },

  'retired-key-does-not-sign'({ step, view, site, account, knowledge: { publicLog = [] } }) {
    const signature = issuedAt(step, site);
    const rotation = entriesAfterKey(view.log, signature?.key).find(
      (entry) => account.rotations.has(entry.versionId) && has(publicLog, entry),
    );
    return rotation && `it signed with a key that ${named([rotation])} has retired`;
  },

  'signs-under-a-served-name'({ step, site, knowledge }) {
    const signature = issuedAt(step, site);
    if (!signature || signature.wasCautioned || signature.wasCalledUnpublished) return false;
    const isNew = knowledge.publicLog?.length === 0 && !site.past.length;
    const other = [...knowledge.logs].find(
      ([{ address }, { publicLog }]) =>
        address !== site.address &&
        publicLog?.at(-1)?.state.id.endsWith(`:${address}`) &&
        signingKeysOf(publicLog.at(-1)).includes(signature.key),
    );
    return isNew && other && 'it signed under a name whose address has never had the log';
  },

  'only-a-successor-retires-a-key'({ view }) {
    const hasSuccessor = (key) => {
      const later = entriesAfterKey(view.written, key);
      const known = signingKeysOf(view.written.at(-1 - later.length));
      return later.flatMap(signingKeysOf).some((other) => !known.includes(other));
    };
    return (
      !view.retiredKeys.every(hasSuccessor) && 'a key counts as retired, and no entry did that'
    );
  },
};

const saysWhatIsNext = {
  'refusal-names-its-cause': ({ step: { error, wasStopped } }) =>
    error && !wasStopped && !isRefusal(error) && `${error.code}: ${error.message}`,

  'one-status': ({ view: { status, listedStatus } }) =>
    status !== listedStatus && `the DID's page says ${status}, and the list ${listedStatus}`,

  'unpublished-is-said'({ step, view, account, knowledge }) {
    const isOnlyHere = ({ versionId }) =>
      knowledge.signedHere.has(versionId) && !account.released.has(versionId);
    const onlyHere = view.log.filter(isOnlyHere);
    if (onlyHere.length > 0 && !view.warnsBeforeRemoval)
      return `${named(onlyHere)} has never left, and removing the DID would not warn of it`;
    const signature = resultOf(step, 'issue');
    const origin = view.log.find((entry) => signingKeysOf(entry).includes(signature?.key));
    const isUnsaid = origin && isOnlyHere(origin) && !signature.wasCalledUnpublished;
    return isUnsaid && 'it signed with a key that has never left, and did not say so';
  },

  'watch-asks-every-address'({ step, site, knowledge }) {
    const asked = step.traffic.filter(({ name }) => name === LOG).map((each) => each.site);
    const isRound = step.intent === 'watch' && !step.wasStopped && knowledge.isWatching;
    return (
      isRound && asked.length > 0 && !asked.includes(site) && 'the watch has left an address out'
    );
  },

  'watch-raises-alarm'({ step, view, site, account, knowledge, time, clock }) {
    const hasLooked = step.traffic.some(
      (each) => each.site === site && each.name === LOG && each.status === 200,
    );
    if (step.intent !== 'watch' || step.wasStopped || !hasLooked) return false;
    const { publicLog = [], signedHere, superseded, dismissed, agreedLosses } = knowledge;
    const isFork = !startsWith(publicLog, view.log);
    const isExpected = (entry) =>
      dismissed.has(entry.versionId) ||
      agreedLosses.has(entry.versionId) ||
      (signedHere.has(entry.versionId) && !isFork) ||
      isNews(entry, view, account) ||
      // No resolver accepts it yet, so the host is merely behind.
      (superseded.has(entry.versionId) && isDatedAfter(publicLog.at(-1), Math.min(time, clock)));
    const strange = missingFrom(view.written, publicLog).filter((entry) => !isExpected(entry));
    const isRaised =
      view.alarm && !['rollback', 'gone'].includes(view.alarm) && step.result?.badge > 0;
    return (
      strange.length > 0 &&
      !isRaised &&
      `the host showed ${named(strange)} of ${isFork ? 'a fork' : 'a longer log'}, the wallet has ${view.log.length} entries, and the alarm is ${view.alarm ?? 'off'}`
    );
  },

  'alarm-lasts'({ step, view, account, knowledge }) {
    const { publicLog, isWatching, heads, headsAtAlarm } = knowledge;
    if (!step.before.alarm || view.alarm || !isWatching || !publicLog) return false;
    const isDealtWith =
      ['dismiss', 'answer', 'restore', 'redate', 'give up'].includes(step.intent) ||
      step.traffic.some(({ hasWritten }) => hasWritten);
    // A draft that is brought back is the wallet's own entry again.
    const isOwn = [view.log, view.written].map(headOf).includes(headOf(publicLog));
    // A backup may have brought the colleague's name since. Their entry must still wait.
    const strange = missingFrom(view.written, publicLog);
    const isNewsByNow =
      view.status === 'news' &&
      strange.length > 0 &&
      strange.every((entry) => isNews(entry, view, account));
    const isStillWrong = heads === headsAtAlarm && !isOwn && !isNewsByNow;
    return (
      isStillWrong &&
      !isDealtWith &&
      `the ${step.before.alarm} alarm has ended, and the host shows what it did`
    );
  },

  'alarm-is-notified': ({ step, view, knowledge }) =>
    resultOf(step, 'watch') &&
    view.notifications === knowledge.notificationsBeforeAlarm &&
    'a whole round has passed, and there has been no notification of the alarm',
};

const greenIsTrue = {
  'live-agrees-with-host'({ view, knowledge }) {
    const { publicLog } = knowledge;
    if (!isLive(view) || !publicLog) return false;
    const strange = strangeEntries(knowledge, view.log);
    if (strange.length > 0)
      return `Live, and the host last showed ${named(strange)}, which it lacks`;
    return (
      headOf(publicLog) !== headOf(view.log) &&
      `Live with ${view.log.length} entries, and the host last showed ${publicLog.length}`
    );
  },

  'clear-agrees-with-host'({ view, knowledge }) {
    const strange = view.isClear ? strangeEntries(knowledge, view.written) : [];
    return (
      strange.length > 0 && `Clear, and the host last showed ${named(strange)}, which it lacks`
    );
  },

  'green-is-answered-for'({ view, account, knowledge }) {
    const { answered, restored } = knowledge;
    const open = view.log.filter(
      ({ versionId: id }) => account.byThief.has(id) && !answered.has(id) && !restored.has(id),
    );
    return open.length > 0 && greenOf(view) && `${greenOf(view)}, with the thief's ${named(open)}`;
  },

  'green-forgets-no-thief'({ view, account, knowledge }) {
    const { unsettled, answered, agreedLosses, restored, publicLog = [] } = knowledge;
    // The wallet keeps four unanswered histories, since a host can mint any number.
    if ([...unsettled].filter((id) => account.byThief.has(id)).length > 4) return false;
    const present = idsOf([...view.written, ...publicLog]);
    const isForgotten = (id) =>
      account.byThief.has(id) &&
      !present.includes(id) &&
      !answered.has(id) &&
      // One that came with a restore leaves the log only by an answer, which shows what it displaces.
      !restored.has(id) &&
      !agreedLosses.has(id);
    return (
      greenOf(view) &&
      [...unsettled].some(isForgotten) &&
      `${greenOf(view)}, since the host no longer shows a thief's entry that nobody answered for`
    );
  },

  'live-leaves-nothing-disowned'({ view, account: { planted, kept }, knowledge: { disowned } }) {
    if (!isLive(view)) return false;
    const left = contentsOf(view.log.at(-1)).filter(
      (content) => disowned.has(planted.get(content)) && !kept.has(content),
    );
    return (
      left.length > 0 && `Live, with the thief's ${left.join(' and ')} neither undone nor kept`
    );
  },

  async 'green-is-in-control'({ view, account, knowledge }) {
    if (!greenOf(view) || !account.byThief.has(headOf(view.log))) return false;
    // A DID that was someone else's when it was added is merely watched.
    const added = view.log.filter(({ versionId }) => knowledge.restored.has(versionId));
    const start = view.log.slice(0, added.length > 0 ? numberOf(added.at(-1)) : 1);
    const isLost =
      (await account.phraseInControlOf(start)) && !(await account.phraseInControlOf(view.log));
    return isLost && `${greenOf(view)}, and the owner can no longer change the DID`;
  },

  async 'clear-has-no-exposed-key'({ view, knowledge: { publicLog = [], exposedPhrases } }) {
    if (!view.isClear || publicLog.length === 0 || isDeactivated(publicLog)) return false;
    for (const phrase of exposedPhrases)
      if ((await restoredFrom(phrase, publicLog)).hasAnyKey)
        return 'Clear, and the host last showed a log with an exposed key in force';
    return false;
  },

  'clear-leaves-nothing-planted'({
    view,
    account: { planted, kept },
    knowledge: { restored, disowned },
  }) {
    const isUnnoticed = (id) => restored.has(id) && !disowned.has(id);
    if (!view.isClear || isDeactivated(view.log)) return false;
    const left = contentsOf(view.log.at(-1)).filter(
      (content) => planted.has(content) && !kept.has(content) && !isUnnoticed(planted.get(content)),
    );
    return (
      left.length > 0 && `Clear, with the thief's ${left.join(' and ')} neither undone nor kept`
    );
  },

  'live-leaves-no-twin'({ step, view, site, knowledge }) {
    if (!uploadedLog(step, site)) return false;
    const isDropped = view.log.some(hasTwin) && !hasTwin(view.log.at(-1));
    const isLeft =
      site.files.get(TWIN)?.writer === Object.getPrototypeOf(knowledge) && !site.cached;
    return (
      isLive(view) && !step.error && isDropped && isLeft && 'Live, with the dropped twin served'
    );
  },
};

/** What of a host's file is gone once `text` has taken its place, unless the owner has agreed. */
function unagreedLoss(name, file, text = '', { agreedLosses, superseded }, view) {
  if (!file || agreedLosses.has(file.text)) return false;
  // A did:web that was adopted lives on in the log.
  if (name === TWIN && text !== '' && file.text.includes(contentsOf(view.written[0]).at(-1)))
    return false;
  if (name === LOG) {
    const lost = missingFrom(entriesIn(text), entriesIn(file.text)).filter(
      ({ versionId }) => !agreedLosses.has(versionId) && !superseded.has(versionId),
    );
    return lost.length > 0 && `${named(lost)} of the host's log`;
  }
  const parts = name === LINKAGE && file.writer === WEBMASTER && JSON.parse(file.text).linked_dids;
  const isLost = (parts || [file.text]).some((part) => !text.includes(part));
  return file.writer === WEBMASTER && isLost && `the site's own ${name}`;
}

const nothingDestroyed = {
  'upload-destroys-nothing'({ step, view, knowledge }) {
    const losses = step.traffic
      .filter(({ hasWritten }) => hasWritten)
      .map(({ name, file, body }) => unagreedLoss(name, file, body, knowledge, view))
      .filter(Boolean);
    return losses.length > 0 && `it has destroyed ${losses.join(' and ')}`;
  },

  'download-destroys-nothing'({ step, view, knowledge, site }) {
    const download = resultOf(step, 'download');
    if (download?.address !== site.address || site.isDown || site.cached) return false;
    // The wallet answers for a log that it has seen, and must look for files of the site's own.
    const isKnown = (name) =>
      name !== LOG || headOf(knowledge.publicLog ?? []) === headOf(entriesIn(site.log));
    // A file that has to go and cannot be read is taken to be the wallet's still.
    const deletions = download.deletions.filter((name) => name !== site.unreadable);
    const losses = [...Object.keys(download.files), ...deletions]
      .filter(isKnown)
      .map((name) =>
        unagreedLoss(name, site.files.get(name), download.files[name], knowledge, view),
      )
      .filter(Boolean);
    return losses.length > 0 && `uploading this as told would destroy ${losses.join(' and ')}`;
  },

  'no-signature-undone-unsaid'({ step, view, account }) {
    const entry = signedIn(step, view);
    if (!entry) return false;
    const isUndone = (key) =>
      account.keysThatSigned.has(key) &&
      !signingKeysOf(entry).includes(key) &&
      !step.review.warnsOfRevoking(key);
    return (
      signingKeysOf(view.written.at(-2)).some(isUndone) &&
      'the entry removes a key that has signed a credential, and the review did not warn of it'
    );
  },
};

export const RULES = {
  ...neverAnInvalidLog,
  ...neverLosesControl,
  ...nothingUnseen,
  ...saysWhatIsNext,
  ...greenIsTrue,
  ...nothingDestroyed,
  ...revocationsLast,
  ...colleaguesKeepTheirPart,
};
