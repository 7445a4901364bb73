import { isString } from '../../data/json';
import { aliasesOf, keysOf, servicesOf } from '../../did/document';
import { isLocalhost } from '../../did/web-location';
import { methodOf } from '../../methods/registry';
import type {
  Custody,
  IdentityDetail,
  IdentitySummary,
  Status,
} from '../../protocol/api/identities';
import { asNextSigner, heldKeys, heldSigners, nextSigners } from '../keys/held-keys';
import type { Keyring } from '../keys/keyring';
import { settledOf, type HostReport, type Identity } from './identity';
import { hasTwin } from './twin';

export function summaryOf(identity: Identity): IdentitySummary {
  const { version } = settledOf(identity) ?? identity.head;
  const { host, port, path } = methodOf(version).locate(version.document.id);
  return {
    id: identity.id,
    name: identity.name,
    did: version.document.id,
    address: [port === undefined ? host : `${host}:${port}`, ...path].join('/'),
    isLocal: isLocalhost(host),
    status: statusOf(identity),
  };
}

export function detailOf(identity: Identity, keyring: Keyring): IdentityDetail {
  const standing = settledOf(identity) ?? identity.head;
  const { version } = standing;
  const { document } = version;
  const method = methodOf(version);
  const held = new Set(heldKeys(keyring, standing).map(({ publicKey }) => publicKey));
  const own = new Set(
    [...held, ...standing.keys.map(({ publicKey }) => publicKey)].map((key) =>
      asNextSigner(version, key),
    ),
  );
  return {
    ...summaryOf(identity),
    format: version.format,
    capabilities: method.capabilities,
    versionId: version.versionId,
    entries: settledOf(identity)?.version.number ?? 0,
    deactivated: version.deactivated,
    custody: custodyOf(identity, keyring),
    document,
    keys: keysOf(document).map(({ id, type, publicKey, relationships }) => {
      return {
        id,
        type,
        publicKey,
        relationships,
        isHeld: publicKey !== undefined && held.has(publicKey),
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
    twinDid: hasTwin(method, document) ? method.twinDidOf(document.id) : null,
    hasDraft: identity.draft !== null,
  };
}

export function custodyOf({ head, paperPhrase }: Identity, keyring: Keyring): Custody {
  if (heldSigners(keyring, head).length > 0) return 'wallet';
  return paperPhrase === null ? 'none' : 'paper';
}

/** The last look at the host, unless the wallet's own log has changed since. */
export function currentHostReport(identity: Identity): HostReport | null {
  const { hostReport } = identity;
  return hostReport?.against === (settledOf(identity)?.version.versionId ?? '') ? hostReport : null;
}

function statusOf(identity: Identity): Status {
  const finding = currentHostReport(identity)?.finding;
  if (finding === 'differs') return 'host-differs';
  if (finding === 'ahead') return 'host-ahead';
  if (identity.draft) return 'needs-witnesses';
  if (finding === 'behind') return 'host-behind';
  if (identity.head.version.deactivated) return 'deactivated';
  return finding === 'current' ? 'live' : 'ready';
}
