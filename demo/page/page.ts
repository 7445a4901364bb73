// What a site's page does with the wallet.
import type { DidWallet, SignIn } from '../../lib/protocol/page-api';
import { ask, base64Of, element, on, post, takeFiles } from './controls';

function wallet(): DidWallet {
  if (window.didWallet) return window.didWallet;
  throw new Error('No DID wallet is installed in this browser.');
}

async function signIn(formats?: SignIn['format'][]): Promise<string> {
  const challenge = await post('/api/challenge', {}, 'challenge');
  const answer = await wallet().signIn({ challenge, formats });
  const signed = await ask('/api/sign-in', answer);
  return `Signed in as ${signed('did')}, to account ${signed('account')}`;
}

on('click', 'sign-in', signIn);
on('click', 'sign-in-jwt', () => signIn(['jwt']));
on('click', 'connect', async () => `Connected to ${(await wallet().connect()).did}`);

on('click', 'get-connection', async () => {
  const connection = await wallet().getConnection();
  return connection ? `Still connected to ${connection.did}` : 'Not connected';
});

on('click', 'disconnect', async () => {
  await wallet().disconnect();
  return 'Disconnected';
});

on('click', 'sign-credential', async () => {
  const { did } = await wallet().connect();
  const credential = await wallet().signDocument({
    document: {
      '@context': ['https://www.w3.org/ns/credentials/v2'],
      type: ['VerifiableCredential'],
      issuer: did,
      credentialSubject: { id: did, description: 'Has tried the Logbook demo' },
    },
  });
  return `The server verified a credential from ${await post('/api/document', credential, 'did')}`;
});

on('click', 'sign-token', async () => {
  const exp = Math.floor(Date.now() / 1000) + 600;
  const token = await wallet().signJwt({
    payload: { aud: location.origin, scope: 'guestbook', exp },
  });
  return `The server verified a token from ${await post('/api/token', token, 'did')}`;
});

on('change', 'upload', async () => {
  const files = takeFiles('upload');
  const witnessFile = files.find(({ name }) => name.includes('witness'));
  const log = files.find((file) => file !== witnessFile);
  if (!log) throw new Error('Pick did.jsonl too.');
  const body = {
    log: await base64Of(log),
    ...(witnessFile && { witnessFile: await base64Of(witnessFile) }),
  };
  return `Published at ${await post('/api/upload', body, 'url')}`;
});

on('change', 'witness', async () => {
  const [request] = takeFiles('witness');
  return JSON.stringify(await wallet().witness({ log: (await request?.text()) ?? '' }));
});

element('address').textContent = location.host;

const walletNames = new Map<string, string>();
window.addEventListener('did-wallet:announce', ({ detail: { info } }) => {
  walletNames.set(info.uuid, info.name);
  element('wallets').textContent =
    `Wallets in this browser: ${[...walletNames.values()].join(', ')}`;
});
window.dispatchEvent(new Event('did-wallet:request'));
