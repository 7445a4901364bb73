import { LogbookError } from '../../data/error';
import { MIB } from '../../data/limits';
import { BASIC_CAPABILITIES } from '../../did/method/capabilities';
import type { Breach, Profile } from '../../did/method/profile';
import type { DidState } from '../../did/log/version';
import { isRegistryAddress, isSwiss, PROFILE_VERSION } from './recognise';
import { lastDocumentBreaches, lineBreaches } from './registry-rules';
import { JWK_EXTRAS_0_3, JWK_EXTRAS_1_0, profileBreaches, resolverBreaches, USES } from './rules';
import { asPlainJson, inSwissForm } from './shape';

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
  keepsLineEnds: true,
  mark: {},

  binds: () => true,
  shape: inSwissForm,
  breachesOf: breachesOf03,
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
  cautionsFor: (_before, after) =>
    isRegistryAddress(after.document.id) ? registryCautions(after, [], breachesOf03(after)) : [],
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
    ...breachesOf10(state),
    ...lineBreaches(state.document),
    ...profileBreaches(state, previous),
  ],
  cautionsFor: (before, after) =>
    registryCautions(
      after,
      [...lineBreaches(before.document), ...lineBreaches(after.document)],
      breachesOf10(after),
    ),
};

/** Others use did:tdw 0.3 too, and the registry takes a DID only at an address of its own. */
function breachesOf03({ document, deactivated }: DidState): Breach[] {
  return [
    ...resolverBreaches(document, JWK_EXTRAS_0_3),
    ...(isRegistryAddress(document.id) ? lastDocumentBreaches(document, deactivated) : []),
  ];
}

function breachesOf10({ document, deactivated }: DidState): Breach[] {
  return [
    ...resolverBreaches(document, JWK_EXTRAS_1_0),
    ...lastDocumentBreaches(document, deactivated),
  ];
}

/** A breach gets as far as a review only if the log had it already. */
function registryCautions(
  { deactivated }: DidState,
  [lasting]: Breach[],
  [other]: Breach[],
): string[] {
  const refusal = "The Swiss e-ID's registry will refuse this log";
  if (lasting)
    return [`${refusal} whatever follows, so you will need a new DID there. ${lasting.message}`];
  if (other) return [`${refusal}, for a rule that it broke before this change. ${other.message}`];
  return deactivated
    ? [
        "It is unknown whether the Swiss e-ID's registry takes a deactivation. If it does not, it goes on serving the present keys, and no later entry can replace them. If a key is at risk, replace it and publish that first.",
      ]
    : [];
}
