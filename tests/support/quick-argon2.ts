import { createHash } from 'node:crypto';

/** Stands in for the password hash, in tests that would otherwise spend minutes on hundreds of them. */
export const argon2idAsync = async (password, salt) =>
  createHash('sha256').update(password).update(salt).digest();
