// Issuing and revoking in the walk: what the owner does, and the rules that must hold.
import { gunzipSync } from 'node:zlib';
import { approveBatch, rowsFor, signBatch, verdictOf } from '../issuing';

export const isList = (name) => name.startsWith('status-');

function revokedIn(list) {
  const bits = gunzipSync(
    Buffer.from(JSON.parse(list).credentialSubject.encodedList.slice(1), 'base64url'),
  );
  return [...bits.entries()].flatMap(([at, byte]) =>
    byte
      ? [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => byte & (0x80 >> bit)).map((bit) => at * 8 + bit)
      : [],
  );
}

export async function issueBadges(owner, asTwin) {
  const { account, story } = owner.world;
  const rows = rowsFor(2).map((row, n) => ({ ...row, cells: [`Holder ${story.length}.${n}`, ''] }));
  const { result } = await owner.step(
    `issues two badges${asTwin ? ' as the twin' : ''}`,
    async ({ wallet, id }) =>
      signBatch(wallet, id, await approveBatch(wallet, id, { rows, asTwin })),
  );
  for (const text of result ?? []) {
    const { credentialSubject, credentialStatus } = JSON.parse(text);
    const { statusListCredential: url, statusListIndex } = credentialStatus;
    const badge = { text, holder: credentialSubject.name, url, index: Number(statusListIndex) };
    if (account.badges.some((other) => other.url === url && other.index === badge.index))
      owner.world.fail('places-are-given-once', `${badge.holder} has the place of another`);
    account.badges.push(badge);
  }
}

/** From the register, or else from a copy. */
export async function revokeBadge(owner, badge) {
  const known = owner.view.issued.find(({ holder }) => holder === badge.holder);
  const { error } = await owner.step(`revokes the badge of ${badge.holder}`, (browser) =>
    known
      ? browser.call('issued.revoke', known)
      : browser.wallet.call('copy.revoke', { file: badge.text }),
  );
  if (!error) owner.seat.knowledge.revoked.add(badge.holder);
}

const undoes = (file, text, { agreedLosses }) =>
  file &&
  !agreedLosses.has(file.text) &&
  revokedIn(file.text).some((index) => !revokedIn(text).includes(index));

export const revocationsLast = {
  'upload-undoes-no-revocation': ({ step, knowledge }) =>
    step.traffic.some(
      ({ name, hasWritten, file, body }) =>
        isList(name) && hasWritten && undoes(file, body, knowledge),
    ) && "it has replaced the host's status list with one that lacks a revocation",

  'download-undoes-no-revocation': ({ step: { intent, result }, site, knowledge }) =>
    intent === 'download' &&
    result?.address === site.address &&
    !site.isDown &&
    !site.cached &&
    Object.entries(result.files).some(
      ([name, text]) => isList(name) && undoes(site.files.get(name), text, knowledge),
    ) &&
    'uploading this as told would undo a revocation',

  'revocation-is-remembered': ({ view, knowledge }) =>
    [...knowledge.revoked].some(
      (holder) =>
        !['revoking', 'stranded', 'revoked'].includes(
          view.issued.find((each) => each.holder === holder)?.state,
        ),
    ) && 'a badge that was revoked here no longer shows as that',

  'revoked-was-served'({ view, account, knowledge }) {
    const wasServed = ({ url, index }) =>
      [...knowledge.shown, ...knowledge.reported].some(
        (text) => text.includes(`"${url}#list"`) && revokedIn(text).includes(index),
      );
    const isCalledRevoked = (badge) =>
      view.issued.some(({ holder, state }) => holder === badge.holder && state === 'revoked');
    return (
      account.badges.some((badge) => isCalledRevoked(badge) && !wasServed(badge)) &&
      '"Revoked", and no host has shown that'
    );
  },

  'no-holder-is-published': ({ step }) =>
    step.traffic.some(({ body }) => body?.includes('Holder ')) && "it has uploaded a holder's name",
};

/** Once the DID is Live, a verifier finds each badge as the register shows it. */
export async function requireRegisterIsTrue({ world, view }, fetch) {
  for (const { holder, text } of world.account.badges) {
    const { state } = view.issued.find((each) => each.holder === holder) ?? {};
    if ([undefined, 'lapsed', 'stranded'].includes(state)) continue;
    const verdict = await verdictOf(text, { fetch });
    if ((state === 'issued') !== ['good', 'did_moved'].includes(verdict))
      world.fail('register-is-true', `Live, and ${holder} is ${state}. A verifier says ${verdict}`);
  }
}
