import { readTypedAddress, SCID_PLACEHOLDER, SCID_STAND_IN } from '../../did/address/typed-address';
import { didFileUrl, isLocalhost } from '../../did/address/web-location';
import { hostingOf, type DidMethod } from '../../did/method/method';
import type { Profile } from '../../did/method/profile';
import { chosenProfile, methodOf, METHODS } from '../../methods/registry';
import type { AddressPreview } from '../../protocol/api/identities';
import type { Params } from '../../protocol/wallet-api';
import { locationOfDidWeb } from '../../resolver/sources/did-web';
import { readDidWeb } from './adopt-did-web';

export function previewAddress(
  request: Params<'address.preview'>,
): Omit<AddressPreview, 'takenBy'> {
  const method = methodOf(request);
  const profile = chosenProfile(method, request.profile);
  const hosting = hostingOf(method);
  const tail = readTypedAddress(request.address, hosting.allowsLocalhost);
  profile?.requireAddress(tail);
  const did = hosting.didAt(tail, SCID_PLACEHOLDER);
  const location = hosting.locate(did.replaceAll(SCID_PLACEHOLDER, SCID_STAND_IN));
  return {
    did,
    logUrl: didFileUrl(location, method.logFileName).replaceAll(SCID_STAND_IN, SCID_PLACEHOLDER),
    isLocal: isLocalhost(location.host),
    cautions: [
      ...profileCautions(profile, tail),
      ...(method.otherResolvers?.addressCautions(location) ?? []),
    ],
  };
}

/** Where the new DID's log will be, with a stand-in for the SCID. */
export function plannedLogUrl(request: Params<'identity.create'>): string | undefined {
  if (request.adopts !== undefined)
    return didFileUrl(
      locationOfDidWeb(readDidWeb(request.adopts).id),
      methodOf(request).logFileName,
    );
  return (
    methodOf(request).hosting &&
    previewAddress(request).logUrl.replaceAll(SCID_PLACEHOLDER, SCID_STAND_IN)
  );
}

function profileCautions(chosen: Profile | undefined, tail: string): string[] {
  if (chosen) return chosen.isOptional && !chosen.isHome(tail) ? [chosen.awayCaution] : [];
  return METHODS.flatMap(({ profiles = [] }: DidMethod) => profiles)
    .filter((profile) => profile.isOptional && profile.isHome(tail))
    .map(
      ({ name }) =>
        `This looks like an address in a registry that would refuse this DID. For that registry, create one with the method ${name}.`,
    );
}
