import { alice, asLog, forgeEntries, forgeLog } from './forge';

const MIB = 1024 * 1024;
const [entry] = forgeEntries([{}]);
const long = (length) => `z${'2'.repeat(length)}`;
const withProof = (changes) => asLog([{ ...entry, proof: [{ ...entry.proof[0], ...changes }] }]);

/** Logs that break one limit each, with the code and the words of the refusal. */
export const LOGS_OVER_LIMITS = {
  'a file over 64 MiB': ['too_large', '64 MiB', () => ' '.repeat(64 * MIB) + asLog([entry])],
  '50,001 entries': ['too_large', '50,000 entries', () => asLog([entry]).repeat(50_001)],
  '50,001 entries in an array': [
    'too_large',
    '50,000 entries',
    () => JSON.stringify(Array(50_001).fill(entry)),
  ],
  'nesting of 65': ['too_deep', '64 levels', () => `{"state":${'['.repeat(64)}${']'.repeat(64)}}`],
  'nesting of a million': ['too_deep', '64 levels', () => '['.repeat(1_000_000)],
  'a document over 1 MiB': [
    'too_large',
    '1 MiB',
    () => forgeLog([{ state: { a: 'a'.repeat(MIB) } }]),
  ],
  'a document of 15 MiB': [
    'too_large',
    '1 MiB',
    () => asLog([{ ...entry, state: { ...entry.state, a: Array(5 * MIB).fill({}) } }]),
  ],
  'a long update key': [
    'invalid_parameter',
    'updateKeys',
    () => forgeLog([{ parameters: { updateKeys: [long(MIB / 2)] } }]),
  ],
  'a long hash': [
    'entry_hash_mismatch',
    'hash',
    () => asLog([{ ...entry, versionId: `1-${long(MIB / 2)}` }]),
  ],
  'a long signature': ['invalid_proof', '64-byte', () => withProof({ proofValue: long(MIB / 2) })],
  "a long signer's key": [
    'unauthorized_key',
    'updateKeys',
    () => withProof({ verificationMethod: `did:key:${long(MIB / 4)}#${long(MIB / 4)}` }),
  ],
  '17 proofs': ['too_large', '16 proofs', () => forgeLog([{ by: Array(17).fill(alice) }])],
};
