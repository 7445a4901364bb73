import { vi } from 'vitest';

// Thousands of test wallets derive the same keys from the same few phrases. Each is worked out once, by the real code.
const remembering = vi.hoisted(() => (work) => {
  const known = new Map();
  return (input) => {
    const name = Buffer.from(input).toString('hex');
    if (known.size > 100_000) known.clear();
    if (!known.has(name)) known.set(name, work(input));
    return known.get(name);
  };
});

vi.mock('@noble/ed25519', async (original) => {
  const real = await original();
  const publicKeyOf = remembering(real.getPublicKey);
  return { ...real, getPublicKey: (secret) => publicKeyOf(secret).slice() };
});

vi.mock('@noble/curves/secp256k1.js', async (original) => {
  const real = await original();
  const publicKeyOf = remembering(real.secp256k1.getPublicKey);
  const getPublicKey = (secret, isCompressed = true) =>
    isCompressed ? publicKeyOf(secret).slice() : real.secp256k1.getPublicKey(secret, false);
  return { ...real, secp256k1: { ...real.secp256k1, getPublicKey } };
});

vi.mock('@scure/bip39', async (original) => {
  const real = await original();
  const seedOf = remembering(real.mnemonicToSeedWebcrypto);
  return { ...real, mnemonicToSeedWebcrypto: async (phrase) => (await seedOf(phrase)).slice() };
});
