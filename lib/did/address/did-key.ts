const PREFIX = 'did:key:';

export function didKeyOf(publicKey: string): string {
  return PREFIX + publicKey;
}

export function didKeyUrlOf(publicKey: string): string {
  return `${PREFIX}${publicKey}#${publicKey}`;
}

export function keyOfDidKey(did: string): string | undefined {
  return /^did:key:(z\w+)$/.exec(did)?.[1];
}

/** Both parts must be equal, or a proof could name one key and be signed by another. */
export function keyOfDidKeyUrl(url: string): string | undefined {
  return /^did:key:(z\w+)#\1$/.exec(url)?.[1];
}
