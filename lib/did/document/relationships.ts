export const RELATIONSHIPS = [
  'authentication',
  'assertionMethod',
  'keyAgreement',
  'capabilityInvocation',
  'capabilityDelegation',
] as const;

export type Relationship = (typeof RELATIONSHIPS)[number];

/** Completes "a key for …". */
export const RELATIONSHIP_WORDS: Record<Relationship, string> = {
  authentication: 'signing in',
  assertionMethod: 'signing documents',
  keyAgreement: 'encryption',
  capabilityInvocation: 'using capabilities',
  capabilityDelegation: 'delegating capabilities',
};
