// Everything that the extension's own pages can ask of the wallet. Websites reach none of it.
import type * as v from 'valibot';
import type { Problem } from '../data/error';
import { changeRequests, type ChangeResults } from './api/changes';
import { custodyRequests, type CustodyResults } from './api/custody';
import { elsewhereRequests, type ElsewhereResults } from './api/elsewhere';
import { identityRequests, type IdentityResults } from './api/identities';
import { issuingRequests, type IssuingResults } from './api/issuing';
import { passkeyRequests, type PasskeyResults } from './api/passkey';
import { peopleRequests, type PeopleResults } from './api/people';
import { publishingRequests, type PublishingResults } from './api/publishing';
import { resolverRequests, type ResolverResults } from './api/resolver';
import { settingsRequests, type SettingsResults } from './api/settings';
import { signingRequests, type SigningResults } from './api/signing';
import { siteRequests, type SiteResults } from './api/sites';
import { vaultRequests, type VaultResults } from './api/vault';
import { watchRequests, type WatchResults } from './api/watch';
import { witnessingRequests, type WitnessingResults } from './api/witnessing';

const requests = {
  ...vaultRequests,
  ...passkeyRequests,
  ...identityRequests,
  ...changeRequests,
  ...signingRequests,
  ...issuingRequests,
  ...peopleRequests,
  ...publishingRequests,
  ...witnessingRequests,
  ...resolverRequests,
  ...custodyRequests,
  ...settingsRequests,
  ...siteRequests,
  ...watchRequests,
  ...elsewhereRequests,
};

export type Results = VaultResults &
  PasskeyResults &
  IdentityResults &
  ChangeResults &
  SigningResults &
  IssuingResults &
  PeopleResults &
  PublishingResults &
  WitnessingResults &
  ResolverResults &
  CustodyResults &
  SettingsResults &
  SiteResults &
  WatchResults &
  ElsewhereResults;

export type Operation = keyof typeof requests;
export type Input<Name extends Operation> = v.InferInput<(typeof requests)[Name]>;
export type Params<Name extends Operation> = v.InferOutput<(typeof requests)[Name]>;

export type Outcome<Value> = { ok: true; value: Value } | { ok: false; error: Problem };

export interface WalletMessage<Name extends Operation> {
  kind: 'wallet';
  operation: Name;
  params: Input<Name>;
}

export const REQUEST_SCHEMAS: { [Name in Operation]: v.GenericSchema<unknown, Params<Name>> } =
  requests;

export function isOperation(name: string): name is Operation {
  return Object.hasOwn(requests, name);
}
