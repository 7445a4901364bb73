import { Fragment, type ReactNode } from 'react';
import {
  asList,
  isJsonObject,
  isString,
  without,
  type JsonObject,
  type JsonValue,
} from '@/lib/data/json';
import { parseTimestamp } from '@/lib/data/timestamp';
import { CREDENTIALS_CONTEXT, issuerOf } from '@/lib/credentials/credential';
import { FieldList } from '../../primitives/json-fields';
import { Moment } from '../../primitives/moment';
import { RawText } from '../../primitives/raw-text';
import { VisibleText } from '../../primitives/visible-text';

/** They say only that this is a credential. Any other context can change what the claims mean. */
const PLAIN_CONTEXTS: JsonValue[] = [CREDENTIALS_CONTEXT, 'https://www.w3.org/2018/credentials/v1'];

const DATES = {
  validFrom: 'Valid from',
  issuanceDate: 'Issued',
  validUntil: 'Valid until',
  expirationDate: 'Expires',
};

/** Each member is put in words if it has its usual shape, and is listed as it stands if not. */
export function CredentialFacts({ credential }: { credential: JsonObject }): ReactNode {
  const { type, issuer, iss, credentialSubject: subject } = credential;
  const types = asList(type);
  const issuerId = issuerOf(credential);
  const subjectId = isJsonObject(subject) && isString(subject.id) ? subject.id : undefined;
  const subjectName = isJsonObject(subject) && isString(subject.name) ? subject.name : undefined;
  const dates = Object.entries(DATES).flatMap(([name, label]) => {
    const at = credential[name];
    return isString(at) && parseTimestamp(at) ? [{ name, label, at }] : [];
  });
  const contexts = asList(credential['@context']).filter((each) => !PLAIN_CONTEXTS.includes(each));
  const told = ['@context', 'credentialSubject', ...dates.map(({ name }) => name)];
  if (types.every(isString)) told.push('type');
  if (isString(issuer)) told.push('issuer');
  if (iss === issuerId) told.push('iss');
  const claims =
    isJsonObject(subject) && subjectId !== undefined ? without(subject, 'id') : (subject ?? {});
  const others = {
    ...without(credential, ...told),
    ...(contexts.length > 0 && { '@context': contexts }),
  };

  return (
    <>
      <dl className="facts">
        <Fact
          label="Credential"
          text={
            types
              .filter(isString)
              .filter((each) => each !== 'VerifiableCredential')
              .join(', ') || 'Of no stated kind'
          }
        />
        <Fact label="Issuer" text={issuerId ?? 'Not named'} />
        <Fact
          label="About"
          text={
            subjectId ??
            subjectName ??
            (Array.isArray(subject) ? 'The subjects below' : 'Whoever holds it')
          }
        />
        {dates.map(({ name, label, at }) => (
          <Fragment key={name}>
            <dt>{label}</dt>
            <dd>
              <Moment at={at} />
            </dd>
          </Fragment>
        ))}
      </dl>
      <Section title="It says" value={claims} />
      <Section title="Other details" value={others} />
      <RawText label="Show the raw form" text={JSON.stringify(credential, null, 2)} />
    </>
  );
}

function Fact({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <>
      <dt>{label}</dt>
      <dd>
        <VisibleText text={text} />
      </dd>
    </>
  );
}

function Section({ title, value }: { title: string; value: JsonValue }): ReactNode {
  if (isJsonObject(value) && Object.keys(value).length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <FieldList value={value} />
    </>
  );
}
