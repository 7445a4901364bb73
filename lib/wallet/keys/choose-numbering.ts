import type { Medium } from '../../did/method/method';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { BY_ENTRY } from './entry-numbering';
import type { KeyNumbering } from './numbering';
import { BY_SIGNER } from './signer-numbering';

const NUMBERINGS: Record<Medium, KeyNumbering> = { web: BY_ENTRY, ledger: BY_SIGNER };

export function numberingOf(version: Version): KeyNumbering {
  return NUMBERINGS[methodOf(version).medium];
}
