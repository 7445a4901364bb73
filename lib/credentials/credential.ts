import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';

export const CREDENTIALS_CONTEXT = 'https://www.w3.org/ns/credentials/v2';

export function isCredential(document: JsonObject): boolean {
  return asList(document.type).includes('VerifiableCredential');
}

export function isPresentation(document: JsonObject): boolean {
  return asList(document.type).includes('VerifiablePresentation');
}

export function holderOf(presentation: JsonObject): string | undefined {
  return idIn(presentation.holder);
}

export function issuerOf(credential: JsonObject): string | undefined {
  return idIn(credential.issuer);
}

export function subjectsOf(credential: JsonObject): string[] {
  return asList(credential.credentialSubject).flatMap((subject) => idIn(subject) ?? []);
}

export function presentationBy(holder: string): JsonObject {
  return { '@context': [CREDENTIALS_CONTEXT], type: ['VerifiablePresentation'], holder };
}

export function idIn(value: JsonValue | undefined): string | undefined {
  const id = isJsonObject(value) ? value.id : value;
  return isString(id) ? id : undefined;
}
