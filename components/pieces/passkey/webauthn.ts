// Only the secret from the PRF extension matters. No signature is checked, since a check in this
// page would stop nobody who has the profile: without the secret, there is no vault key.
import { base64url } from 'multiformats/bases/base64';
import { LogbookError, messageOf } from '@/lib/data/error';
import type { PasskeyHandle } from '@/lib/protocol/api/passkey';
import { RELYING_PARTY_ID } from './relying-party';

/** EdDSA, ES256 and RS256, in COSE's numbers. */
const ALGORITHMS = [-8, -7, -257];
const TRANSPORTS: AuthenticatorTransport[] = ['ble', 'hybrid', 'internal', 'nfc', 'usb'];
const TIMEOUT_MS = 120_000;

interface NewPasskey {
  handle: PasskeyHandle;
  secret: string;
}

export async function createPasskey(signal: AbortSignal): Promise<NewPasskey> {
  const salt = random();
  const name = `Logbook wallet, ${new Date().toISOString().slice(0, 10)}`;
  const credential = await answerTo(
    navigator.credentials.create({
      signal,
      publicKey: {
        rp: { id: RELYING_PARTY_ID, name: 'Logbook' },
        // With the same id, a device would overwrite the passkey of another profile's wallet.
        user: { id: random(), name, displayName: name },
        challenge: random(),
        pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: 'public-key', alg })),
        authenticatorSelection: { residentKey: 'preferred', userVerification: 'required' },
        timeout: TIMEOUT_MS,
        extensions: { prf: { eval: { first: salt } } },
      },
    }),
    'No passkey was added. The prompt was closed or timed out, or the device has no PIN, fingerprint or face check.',
  );
  const { response } = credential;
  const handle = {
    credentialId: credential.id,
    transports:
      response instanceof AuthenticatorAttestationResponse ? response.getTransports() : [],
    salt: base64url.baseEncode(salt),
  };
  const secret = secretIn(credential);
  if (secret !== undefined) return { handle, secret };
  if (credential.getClientExtensionResults().prf?.enabled === false) throw withoutPrf();
  // Many security keys give a secret only when they are used, and not when the passkey is made.
  return { handle, secret: await confirmPasskey(handle, signal) };
}

export async function confirmPasskey(handle: PasskeyHandle, signal: AbortSignal): Promise<string> {
  const unanswered =
    'The new passkey was not confirmed, so it was not added. You can delete it from your device.';
  const secret = secretIn(await answerTo(ask(handle, signal), unanswered));
  if (secret === undefined) throw withoutPrf();
  return secret;
}

export async function secretOfPasskey(handle: PasskeyHandle, signal: AbortSignal): Promise<string> {
  const unanswered =
    'The passkey did not answer. Try again, or use the password. If the passkey is lost, nothing else is: remove it in Settings.';
  const secret = secretIn(await answerTo(ask(handle, signal), unanswered));
  if (secret !== undefined) return secret;
  throw new LogbookError(
    'passkey_unsuitable',
    'The passkey answered without the secret that opens the wallet. Use the device on which you added it, or the password.',
  );
}

function ask(
  { credentialId, transports, salt }: PasskeyHandle,
  signal: AbortSignal,
): Promise<Credential | null> {
  return navigator.credentials.get({
    signal,
    publicKey: {
      rpId: RELYING_PARTY_ID,
      challenge: random(),
      allowCredentials: [
        {
          type: 'public-key',
          id: bytesOf(credentialId),
          transports: TRANSPORTS.filter((known) => transports.includes(known)),
        },
      ],
      // Otherwise a security key that was left in the computer would open the wallet at a touch.
      userVerification: 'required',
      timeout: TIMEOUT_MS,
      extensions: { prf: { eval: { first: bytesOf(salt) } } },
    },
  });
}

/** Browsers do not tell a closed prompt from a missing passkey, so `unanswered` covers both. */
async function answerTo(
  prompt: Promise<Credential | null>,
  unanswered: string,
): Promise<PublicKeyCredential> {
  const credential = await prompt.catch((cause: unknown) => {
    const name = cause instanceof DOMException ? cause.name : '';
    if (['NotAllowedError', 'AbortError', 'InvalidStateError'].includes(name)) return null;
    const message =
      name === 'SecurityError' && RELYING_PARTY_ID
        ? `Firefox lets Logbook use a passkey only with access to ${RELYING_PARTY_ID}, a name that no website can have. Try again, and allow that.`
        : `The browser could not use a passkey (${messageOf(cause)}).`;
    throw new LogbookError('passkey_unavailable', `${message} The password still works.`, {
      cause,
    });
  });
  if (credential instanceof PublicKeyCredential) return credential;
  throw new LogbookError('passkey_unanswered', unanswered);
}

function secretIn(credential: PublicKeyCredential): string | undefined {
  const first = credential.getClientExtensionResults().prf?.results?.first;
  return first instanceof ArrayBuffer ? base64url.baseEncode(new Uint8Array(first)) : undefined;
}

function withoutPrf(): LogbookError {
  return new LogbookError(
    'passkey_unsuitable',
    'That passkey cannot protect a key, because it lacks the PRF extension. It was not added, and you can delete it from your device. Try another device or security key.',
  );
}

function random(): Uint8Array<ArrayBuffer> {
  return crypto.getRandomValues(new Uint8Array(32));
}

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(base64url.baseDecode(text));
}
