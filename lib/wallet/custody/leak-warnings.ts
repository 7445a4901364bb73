import type { Problem } from '../../data/error';
import { listed, printable } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { leakedKeysOf, leakedPublicKeysIn } from '../../did/document/private-parts';
import type { Version } from '../../did/log/version';
import type { History } from '../../resolver/history/history';
import { asNextSigner, nextSigners } from '../keys/held-keys';

/** Spares searching every document of a long log. */
const MAY_HOLD_A_SECRET = /"d"|(private|secret)Key/i;

/** The public keys whose private part any entry shows. A later entry cannot take that back. */
export function leakedKeysIn({ entries, versions }: History): Set<string> {
  return new Set(
    versions
      .filter(
        (_, index) =>
          index === versions.length - 1 || MAY_HOLD_A_SECRET.test(entries[index]?.text ?? ''),
      )
      .flatMap(({ document }) => leakedPublicKeysIn(document)),
  );
}

export function leakWarnings(version: Version, leaked: Set<string>): Problem[] {
  const { document, deactivated } = version;
  const keys = [
    ...leakedKeysOf(document),
    ...distinctKeysOf(document).filter(({ publicKey = '' }) => leaked.has(publicKey)),
  ];
  const names = new Set(keys.map(({ id }) => printable(`#${fragmentOf(id)}`)));
  if ([...leaked].some((key) => nextSigners(version).includes(asNextSigner(version, key))))
    names.add('an update key');
  if (names.size === 0 || deactivated) return [];
  const message = `The log has published the private part of ${listed([...names])}, so anyone can sign with that. Replace or remove it, and publish at once.`;
  return [{ code: 'private_key_published', message }];
}
