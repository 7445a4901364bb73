import * as v from 'valibot';
import { multihashOf } from '../../../../crypto/hash';
import { LogbookError } from '../../../../data/error';
import { originOf, urlOf, type WebLocation } from '../../../../did/address/web-location';
import { requireAllowedUrl } from '../../../../network/exchange';
import { uploadProtocolSchema } from '../../../../protocol/api/publishing';
import { DEMO_HOST } from '../../../../protocol/demo';
import type { Identity } from '../../../identities/identity';
import { Table, type Change } from '../../../storage/table';
import type { Wallet } from '../../../wallet';

const credentialFields = { url: v.string(), username: v.string(), password: v.string() };
const serverSchema = v.object({ ...credentialFields, protocol: uploadProtocolSchema });
const gitHubSchema = v.object({
  ...credentialFields,
  protocol: v.literal('github'),
  site: v.object({
    /** `owner/name` */
    repository: v.string(),
    branch: v.string(),
    /** The site's root in the repository, and the path at which the host serves that. */
    folder: v.array(v.string()),
    servedAt: v.array(v.string()),
  }),
});
const targetSchema = v.variant('protocol', [serverSchema, gitHubSchema]);

export type ServerTarget = v.InferOutput<typeof serverSchema>;
export type GitHubTarget = v.InferOutput<typeof gitHubSchema>;
export type GitHubSite = GitHubTarget['site'];
/** Where the root of a site can be written to, and with which credential. */
export type UploadTarget = ServerTarget | GitHubTarget;

/** By `<identity>/<address>`, so that after a move no credential goes to the new host unasked. */
export const uploadTargets = new Table('upload', targetSchema);

export function targetIdOf({ id }: Identity, location: WebLocation): string {
  return `${id}/${multihashOf(urlOf(location, location.path))}`;
}

/** Version 2 kept one target for all of an origin. */
function originTargetIdOf({ id }: Identity, location: WebLocation): string {
  return `${id}/${multihashOf(originOf(location))}`;
}

export function removeTarget(identity: Identity, location: WebLocation): Change[] {
  return [targetIdOf, originTargetIdOf].map((idOf) =>
    uploadTargets.delete(idOf(identity, location)),
  );
}

export async function findTarget(
  { records }: Wallet,
  identity: Identity,
  location: WebLocation,
): Promise<(UploadTarget & { isDemo?: true }) | undefined> {
  const stored =
    (await records.get(uploadTargets, targetIdOf(identity, location))) ??
    (await records.get(uploadTargets, originTargetIdOf(identity, location)));
  if (stored || location.host !== DEMO_HOST) return stored;
  const url = `${originOf(location)}/`;
  return { protocol: 'webdav', url, username: '', password: '', isDemo: true };
}

export function readUploadTarget({
  url,
  username,
  password,
  protocol,
}: ServerTarget): ServerTarget {
  requireAllowedUrl(url.trim(), true);
  const { origin, pathname, search, hash } = new URL(url.trim());
  if (search !== '' || hash !== '')
    throw new LogbookError('invalid_address', 'Remove the part from "?" or "#" on.');
  if (username.includes(':'))
    throw new LogbookError(
      'invalid_request',
      'A user name cannot hold a colon. Enter the password in its own field.',
    );
  if ((username === '' || protocol === 'registry') && !/^[!-~]*$/.test(password)) {
    throw new LogbookError(
      'invalid_request',
      'The token has a space or an unusual character. Copy it again. For a password, give a user name too.',
    );
  }
  return { url: origin + pathname.replace(/\/?$/, '/'), username, password, protocol };
}
