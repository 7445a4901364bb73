import { LogbookError } from '../../data/error';
import { MIB } from '../../data/limits';
import { BASIC_CAPABILITIES } from '../../did/method/capabilities';
import type { Profile } from '../../did/method/profile';
import { isRegistryAddress, isSwiss, PROFILE_VERSION } from './recognise';
import { JWK_EXTRAS_0_3, JWK_EXTRAS_1_0, profileBreaches, resolverBreaches, USES } from './rules';
import { asPlainJson, inSwissForm } from './shape';

/** did:tdw 0.3 is older than the profile, so only what the resolver refuses is ruled out. */
export const swiss03: Profile = {
  id: 'swiyu-0.3',
  name: 'Swiss e-ID (swiyu)',
  about:
    "The Swiss e-ID's older format, with P-256 keys and no pre-rotation. For a new DID there, choose Swiss e-ID (swiyu).",
  isOptional: false,
  capabilities: {
    ...BASIC_CAPABILITIES,
    keyTypes: ['P-256'],
    relationships: USES,
    possessionProof: true,
  },
  maxLogBytes: MIB,
  mark: {},

  binds: () => true,
  shape: inSwissForm,
  breachesOf: ({ document }) => [...resolverBreaches(document, JWK_EXTRAS_0_3)],
  requireAddress(location) {
    if (/^[\da-z%_.:-]+$/.test(location.replace('%3A', ':'))) return;
    throw new LogbookError(
      'invalid_address',
      'The Swiss e-ID takes no capital letters in an address, and so no {SCID}. Use only a to z, digits, ".", "-" and "_".',
    );
  },
  isHome: isRegistryAddress,
  awayCaution:
    "The Swiss e-ID's registry takes only a DID at the address that it gave you, which ends in /api/v1/did/<uuid>/did.jsonl. The address cannot be changed later.",
  cautionsFor: ({ document: before }, { document: after }) =>
    ['service', 'alsoKnownAs'].some((list) => list in after && !(list in before))
      ? [
          "The Swiss e-ID's profile leaves out services and aliases. Its resolver ignores them, but its registry may refuse the log.",
        ]
      : [],
};

export const swiss10: Profile = {
  ...swiss03,
  id: 'swiyu',
  about:
    "did:webvh 1.0 as the Swiss e-ID's registry takes it: P-256 keys, and no services, aliases, witnesses, watchers or moves.",
  isOptional: true,
  capabilities: {
    ...swiss03.capabilities,
    preRotation: 'optional',
    services: false,
    aliases: false,
    ttl: true,
  },
  mark: { profile_version: PROFILE_VERSION },

  binds: isSwiss,
  shape: (document, previous) => inSwissForm(previous ? document : asPlainJson(document), previous),
  breachesOf: (state, previous) => [
    ...resolverBreaches(state.document, JWK_EXTRAS_1_0),
    ...profileBreaches(state, previous),
  ],
  cautionsFor: undefined,
};
