import { verifyDocument, verifyJwt } from '../../lib/index';
import { codesOf } from './issuer';

export const TEMPLATE = {
  kind: 'badge',
  issuerName: 'Hill School',
  shared: { title: 'First aid' },
  columns: [
    { heading: 'Name', field: 'holderName' },
    { heading: 'Email', field: 'email' },
  ],
};

export const rowsFor = (amount) =>
  Array.from({ length: amount }, (_, n) => ({
    number: n + 2,
    cells: [`Holder ${n}`, `holder${n}@example.net`],
  }));

/** Gives the batch's id. Nothing is signed yet. */
export async function approveBatch(
  wallet,
  id,
  { rows = rowsFor(3), template = TEMPLATE, ...options } = {},
) {
  const draft = {
    id,
    form: 'rdf',
    asTwin: true,
    source: { kind: 'rows', template, rows },
    ...options,
  };
  const { digest } = await wallet.call('batch.review', draft);
  const batchId = options.batchId ?? crypto.randomUUID();
  await wallet.call('batch.approve', { ...draft, batchId, digest });
  return batchId;
}

/** Gives the text of each holder's file. */
export async function signBatch(wallet, id, batchId) {
  const texts = [];
  for (let start = 0; start !== null;) {
    const { files, next } = await wallet.call('batch.sign', { id, batchId, start });
    texts.push(...files.map(({ text }) => text));
    start = next;
  }
  return texts;
}

export async function issue(wallet, id, options?) {
  const batchId = await approveBatch(wallet, id, options);
  return { batchId, texts: await signBatch(wallet, id, batchId) };
}

/** `good`, or the codes of the refusal or the warnings. */
export async function verdictOf(text, { fetch }) {
  const verifying = text.startsWith('{')
    ? verifyDocument(JSON.parse(text), { fetch })
    : verifyJwt(text, { fetch });
  return [...new Set([await codesOf(verifying)].flat())].join() || 'good';
}
