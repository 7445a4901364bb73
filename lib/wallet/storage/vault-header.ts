import * as v from 'valibot';
import type { Bytes } from '../../crypto/encoding';
import {
  checksumOfBox,
  closeBox,
  openBox,
  passwordBoxSchema,
  type PasswordBox,
} from '../../crypto/password-box';
import { LogbookError } from '../../data/error';
import { MIN_PASSWORD_LENGTH } from '../../protocol/options';
import { newerData, type Database, type Write } from './database';
import { damage } from './records';

const KEY = 'vault';
const VERSION = 3;
const BINDING = 'logbook/vault-key/v1';

const versionSchema = v.object({ version: v.number() });
const headerSchema = v.object({
  version: v.picklist([1, 2, VERSION]),
  box: passwordBoxSchema,
  checksum: v.string(),
});

/** The vault key under the password. `undefined` only when the database is truly empty. */
export async function readHeader(database: Database): Promise<PasswordBox | undefined> {
  const header = await database.get(KEY);
  if (header === undefined && (await database.keys('')).length === 0) return undefined;
  if (v.is(versionSchema, header) && header.version > VERSION) throw newerData();

  const parsed = v.safeParse(headerSchema, header);
  if (!parsed.success || parsed.output.checksum !== checksumOfBox(parsed.output.box)) {
    throw damage('the vault key');
  }
  return parsed.output.box;
}

/** The version of a database that has still to be migrated. */
export async function earlierVersionOf(database: Database): Promise<number | undefined> {
  const header = await database.get(KEY);
  return v.is(versionSchema, header) && header.version < VERSION ? header.version : undefined;
}

export async function requireHeader(database: Database): Promise<PasswordBox> {
  const box = await readHeader(database);
  if (!box) throw new LogbookError('not_set_up', 'The wallet has not been set up yet.');
  return box;
}

export async function openHeader(database: Database, password: string): Promise<Bytes> {
  const vaultKey = await openBox(await requireHeader(database), password, BINDING);
  if (!vaultKey)
    throw new LogbookError('wrong_password', 'That is not the password of this wallet.');
  return vaultKey;
}

export async function headerFor(vaultKey: Bytes, password: string): Promise<Write> {
  requireStrongEnough(password);
  return headerOf(await closeBox(vaultKey, password, BINDING));
}

export function headerOf(box: PasswordBox): Write {
  return { put: KEY, value: { version: VERSION, box, checksum: checksumOfBox(box) } };
}

function requireStrongEnough(password: string): void {
  if (password.length < MIN_PASSWORD_LENGTH) {
    const message = `The password needs at least ${MIN_PASSWORD_LENGTH} characters.`;
    throw new LogbookError('weak_password', message);
  }
}
