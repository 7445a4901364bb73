export const KEY_TYPES = ['Ed25519', 'P-256', 'X25519', 'secp256k1'] as const;
export type KeyType = (typeof KEY_TYPES)[number];

export function canSign(type: KeyType): boolean {
  return type !== 'X25519';
}

export function isEcdsa(type: KeyType): type is 'P-256' | 'secp256k1' {
  return type === 'P-256' || type === 'secp256k1';
}
