// The Digital Credentials Consortium's verifier, in a process of its own, since it takes the global
// `fetch`. It reads `{ files, credentials }`, and prints a verdict for each credential.
import { json } from 'node:stream/consumers';

const { files, credentials } = await json(process.stdin);
globalThis.fetch = async (input) => {
  const file = files[input.url ?? input];
  const headers = { 'content-type': 'application/json' };
  return new Response(file, { status: file === undefined ? 404 : 200, headers });
};
const { verifyCredential } = await import('@digitalcredentials/verifier-core');

const verdicts = [];
for (const credential of credentials) {
  const { log = [], errors } = await verifyCredential({ credential, knownDIDRegistries: [] });
  const step = (id) => log.find((each) => each.id === id)?.valid;
  const verdict = { true: 'good', false: 'revoked' }[step('revocation_status')];
  verdicts.push((step('valid_signature') && verdict) || JSON.stringify({ errors, log }));
}
console.log(`\n${JSON.stringify(verdicts)}`);
