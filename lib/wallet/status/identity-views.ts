import { isString } from '../../data/json';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { aliasesOf, servicesOf } from '../../did/document/document';
import { isRetired } from '../../did/log/version';
import { DEFAULT_WHOIS_FILE } from '../../did/method/method';
import { capabilitiesOf, methodOf, profileOf } from '../../methods/registry';
import type { Custody, IdentityDetail, IdentitySummary } from '../../protocol/api/identities';
import {
  keptDidsOf,
  movesOf,
  settledCount,
  settledOf,
  type Identity,
} from '../identities/identity';
import { twinAt } from '../identities/known-version';
import { linkedOriginOf } from '../identities/linked-domain';
import { isSharedDid, membershipOf } from '../identities/own-people';
import { twinDidOf } from '../identities/twin';
import {
  asNextSigner,
  heldKeys,
  heldRecoveryKeys,
  heldSigners,
  nextSigners,
} from '../keys/held-keys';
import { Keyring } from '../keys/keyring';
import type { Wallet } from '../wallet';
import { assess, type Assessment } from './assess';

export function summaryOf(identity: Identity, keyring: Keyring, now: number): IdentitySummary {
  const { version } = settledOf(identity) ?? identity.head;
  const { status, alarm } = assess(identity, keyring, now);
  const isSounding = alarm && alarm.mark !== identity.hosts.dismissed;
  return {
    id: identity.id,
    name: identity.name,
    did: version.document.id,
    ...methodOf(version).whereaboutsOf(version.document.id),
    status,
    alarm: isSounding ? { kind: alarm.kind, since: alarm.since } : null,
  };
}

export async function readSummary(wallet: Wallet, identity: Identity): Promise<IdentitySummary> {
  return summaryOf(identity, await Keyring.openSound(wallet), wallet.platform.now());
}

export async function readAssessment(wallet: Wallet, identity: Identity): Promise<Assessment> {
  return assess(identity, await Keyring.openSound(wallet), wallet.platform.now());
}

export function detailOf(identity: Identity, keyring: Keyring, now: number): IdentityDetail {
  const keyState = settledOf(identity) ?? identity.head;
  const { version } = keyState;
  const { document } = version;
  const method = methodOf(version);
  const profile = profileOf(version);
  const held = new Set(heldKeys(keyring, keyState).map(({ publicKey }) => publicKey));
  const names = new Map(Object.entries(identity.names));
  const holders = new Map(
    keyState.past.people.flatMap(({ id, keys }) => keys.map((key) => [key, names.get(id)])),
  );
  const retired = new Set(keyState.past.retired);
  const { next, exposureStatus } = assess(identity, keyring, now);
  const own = new Set(
    [...held, ...keyState.keys.map(({ publicKey }) => publicKey)].map((key) =>
      asNextSigner(version, key),
    ),
  );
  return {
    ...summaryOf(identity, keyring, now),
    next,
    exposureStatus: exposureStatus ?? null,
    format: version.format,
    profile: profile?.isOptional ? { name: profile.name, about: profile.about } : null,
    capabilities: capabilitiesOf(version),
    versionId: version.versionId,
    entries: settledCount(identity),
    deactivated: version.deactivated,
    isRetired: isRetired(version),
    whoisName: (method.whoisFile ?? DEFAULT_WHOIS_FILE).name,
    custody: custodyOf(identity, keyring),
    isOnOtherPhrase: heldSigners(keyring, identity.head).some(({ phrase }) =>
      keyring.stored.some(({ fingerprint, isMain }) => fingerprint === phrase && !isMain),
    ),
    recoveryCustody: recoveryCustodyOf(identity, keyring),
    document,
    keys: distinctKeysOf(document).map(({ id, type, publicKey, relationships }) => {
      return {
        id,
        type,
        publicKey,
        relationships,
        isHeld: publicKey !== undefined && held.has(publicKey),
        holder: holders.get(publicKey ?? ''),
        isRetired: publicKey !== undefined && held.has(publicKey) && retired.has(publicKey),
      };
    }),
    services: servicesOf(document).map(({ id, type, service: { serviceEndpoint = '' } }) => {
      return {
        id,
        type,
        endpoint: isString(serviceEndpoint) ? serviceEndpoint : JSON.stringify(serviceEndpoint),
      };
    }),
    aliases: aliasesOf(document),
    control: version.control,
    updateKeys: nextSigners(version).map((key) => ({ key, isOwn: own.has(key) })),
    twinDid: twinDidOf(method, document) ?? null,
    formerAddresses: movesOf(identity).map(({ from }) => ({
      did: from,
      address: method.whereaboutsOf(from).address,
      twinDid: twinAt(keyState, from)?.id ?? null,
      isKept: keptDidsOf(identity).includes(from),
    })),
    linkedOrigin: linkedOriginOf(method, document) ?? null,
    shortDid: method.shortFormOf?.(document.id) ?? null,
    isEarlier: method.isEarlier,
    upgradesTo: method.writer?.upgrade?.format ?? null,
    hasDraft: identity.draft !== null,
    isShared: isSharedDid(keyState),
    membership: membershipOf(identity),
    overtaken: identity.overtaken[0] ?? null,
  };
}

export function custodyOf({ head, paperPhrase }: Identity, keyring: Keyring): Custody {
  if (heldSigners(keyring, head).length > 0) return 'wallet';
  return paperPhrase === null || isRetired(head.version) ? 'none' : 'paper';
}

/** A recovery key that is not in the vault may be on a paper that the wallet has never seen. */
function recoveryCustodyOf({ head }: Identity, keyring: Keyring): Custody | null {
  if (head.version.control.recoveryCommitment === null) return null;
  return heldRecoveryKeys(keyring, head).length > 0 ? 'wallet' : 'paper';
}
