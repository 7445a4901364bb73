import {
  asList,
  isJsonObject,
  isString,
  without,
  type JsonObject,
  type JsonValue,
} from '../../data/json';
import { fragmentOf } from '../../did/address/did-url';
import { KEY_LISTS, keysOf, servicesOf, type DidDocument } from '../../did/document/document';
import { DID_CONTEXT } from '../../did/document/edits';
import { RELATIONSHIPS } from '../../did/document/relationships';

/** What patches act on: a document's keys and services in Sidetree's own form, and any other members. */
export type Content = JsonObject;

export function itemsOf(content: Content, list: 'publicKeys' | 'services'): JsonObject[] {
  return asList(content[list]).filter(isJsonObject);
}

/** As the reference implementation lays a document out. */
export function documentOf(did: string, content: Content): DidDocument {
  const idOfItem = ({ id }: JsonObject): string => `#${isString(id) ? id : ''}`;
  const keys = itemsOf(content, 'publicKeys');
  const lists: [string, JsonValue[]][] = [
    [
      'service',
      itemsOf(content, 'services').map((service) => ({ ...service, id: idOfItem(service) })),
    ],
    [
      'verificationMethod',
      keys.map((key) => ({ controller: did, ...without(key, 'purposes'), id: idOfItem(key) })),
    ],
    ...RELATIONSHIPS.map((use): [string, JsonValue[]] => [
      use,
      keys.filter(({ purposes }) => asList(purposes).includes(use)).map(idOfItem),
    ]),
  ];
  return {
    ...without(content, 'publicKeys', 'services'),
    id: did,
    '@context': [DID_CONTEXT, { '@base': did }],
    ...Object.fromEntries(lists.filter(([, items]) => items.length > 0)),
  };
}

export function contentOfDocument(document: DidDocument): Content {
  const publicKeys = keysOf(document).map(({ id, method, relationships }) => ({
    ...without(method, ...(method.controller === document.id ? ['controller'] : [])),
    id: fragmentOf(id),
    ...(relationships.length > 0 && { purposes: relationships }),
  }));
  const services = servicesOf(document).map(({ id, service }) => ({
    ...service,
    id: fragmentOf(id),
  }));
  return { ...without(document, 'id', '@context', 'service', ...KEY_LISTS), publicKeys, services };
}
