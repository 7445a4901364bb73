import type { ReactNode } from 'react';
import type { JsonObject } from '@/lib/data/json';
import { isCredential } from '@/lib/credentials/credential';
import { isListable, JsonFields } from '../../primitives/json-fields';
import { CredentialFacts } from './credential-facts';

/** A credential as a person would read it, or any other JSON field by field. Nothing is left out. */
export function SignedContent({ value }: { value: JsonObject }): ReactNode {
  return isCredential(value) && isListable(value) ? (
    <CredentialFacts credential={value} />
  ) : (
    <JsonFields value={value} />
  );
}
