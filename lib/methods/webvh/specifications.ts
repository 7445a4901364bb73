import { verifyProof, type Proof } from '../../crypto/data-integrity';
import { LogbookError } from '../../data/error';
import type { JsonObject, JsonValue } from '../../data/json';
import type { Deviation } from '../../did/log/chain';
import { BASIC_CONTROL, type Format, type Version } from '../../did/log/version';
import { settings05, settingsTdw, type Settings } from './early-parameters';
import { readEarlyKeyProofs, verifyEitherOrder } from './early-proofs';
import { readKeyProof, type KeyProof } from './key-proof';
import { RULES_0_5, RULES_TDW } from './lenient-rules';
import { applyParameters } from './parameters';
import { RULES_1_0, type Rule, type Step } from './rules';
import { noteOddities } from './warnings';

/** One version of the specification, for entries that are objects. */
export interface Specification {
  format: Format;
  /** The formats that may come before it in one log. */
  follows: Format[];
  rules: Rule[];
  settingsAfter(previous: Version | undefined, parameters: JsonObject): Settings;
  /** Whether witnesses who are turned on after the first entry must approve that very entry. */
  witnessesApplyAtOnce: boolean;
  readProofs(value: JsonValue | undefined, warn: Step['warn']): KeyProof[];
  verify(
    body: JsonObject,
    proof: Proof,
    publicKey: string,
    digest: Uint8Array,
  ): Promise<boolean | Deviation>;
}

export const SPECIFICATIONS: Specification[] = [
  {
    format: 'did:webvh:1.0',
    follows: ['did:webvh:1.0', 'did:webvh:0.5'],
    rules: [...RULES_1_0, noteOddities],
    settingsAfter: (previous, parameters) => ({
      control: applyParameters(previous?.control ?? BASIC_CONTROL, parameters),
    }),
    witnessesApplyAtOnce: true,
    readProofs(value) {
      if (Array.isArray(value) && value.length > 0) return value.map(readKeyProof);
      throw new LogbookError('invalid_proof', 'proof must be a list of one or more proofs.');
    },
    verify: verifyProof,
  },
  {
    format: 'did:webvh:0.5',
    follows: ['did:webvh:0.5'],
    rules: RULES_0_5,
    settingsAfter: settings05,
    witnessesApplyAtOnce: false,
    readProofs(value, warn) {
      const proofs = readEarlyKeyProofs(value, warn);
      if (proofs.some(({ proof }) => proof.purpose === 'authentication'))
        warn(
          'purpose_authentication',
          "The proof's purpose is authentication, which later resolvers refuse.",
        );
      return proofs;
    },
    verify: verifyProof,
  },
  {
    format: 'did:tdw:0.4',
    follows: ['did:tdw:0.4'],
    rules: RULES_TDW,
    settingsAfter: settingsTdw,
    witnessesApplyAtOnce: false,
    readProofs: readEarlyKeyProofs,
    verify: verifyEitherOrder,
  },
];
