// A DID proves that its domain is its own exactly when its document has this service, so the log alone says so.
import { servicesOf, type DidDocument } from '../../did/document/document';
import { addService, removeService } from '../../did/document/edits';
import { LINKAGE_SERVICE } from '../../credentials/domain-linkage';
import { hostingOf, type DidMethod } from '../../did/method/method';
import type { Version } from '../../did/log/version';
import { originOf } from '../../did/address/web-location';
import { methodOf } from '../../methods/registry';
import type { Linkage } from './address';

const FRAGMENT = 'domain-linkage';

/** Long enough before its end for someone who opens the wallet now and then. */
export const LINKAGE_RENEWAL_MS = 90 * 24 * 60 * 60_000;

export function linkedOriginOf({ hosting }: DidMethod, document: DidDocument): string | undefined {
  const found = servicesOf(document).find(({ id }) => id === `${document.id}#${FRAGMENT}`);
  const origin = found && hosting && originOf(hosting.locate(document.id));
  return found?.type === LINKAGE_SERVICE && found.service.serviceEndpoint === origin
    ? origin
    : undefined;
}

export function withDomainLinkage(
  method: DidMethod,
  document: DidDocument,
  on: boolean,
): DidDocument {
  const id = `${document.id}#${FRAGMENT}`;
  if (on === (linkedOriginOf(method, document) !== undefined)) return document;
  if (!on) return removeService(document, id);
  const serviceEndpoint = originOf(hostingOf(method).locate(document.id));
  return addService(document, { id, type: LINKAGE_SERVICE, serviceEndpoint });
}

export function needsLinkageRenewal(
  version: Version,
  linkage: Linkage | null,
  now: number,
): boolean {
  const isLinked =
    !version.deactivated && linkedOriginOf(methodOf(version), version.document) !== undefined;
  return isLinked && (linkage?.expiresAt ?? Infinity) < now + LINKAGE_RENEWAL_MS;
}
