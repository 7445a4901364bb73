import { Award } from 'lucide-react';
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
import { VisibleText } from '../../primitives/visible-text';

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'long', timeZone: 'UTC' });

/** A credential of Logbook's own making, as a holder's wallet shows one. */
export function Certificate({ credential }: { credential: JsonObject }): ReactNode {
  const [issuer, subject] = [objectIn(credential.issuer), objectIn(credential.credentialSubject)];
  const achievement = objectIn(subject.achievement);
  const hasEmail = asList(subject.identifier).some((each) => objectIn(each).hashed === true);
  const facts: [string, JsonValue | undefined][] = [
    ['Holder', subject.name],
    ["Holder's DID", subject.id],
    ["Holder's email", hasEmail ? 'Kept as a hash' : undefined],
    ...Object.entries(
      without(
        subject,
        'id',
        'name',
        ...('achievement' in subject ? ['type', 'identifier', 'achievement'] : []),
      ),
    ),
    ['Description', credential.description ?? achievement.description],
    ['How it is earned', objectIn(achievement.criteria).narrative],
    ['Awarded on', dayOf(credential.validFrom)],
    ['Expires on', dayOf(credential.validUntil) ?? 'Never'],
    ['Issuer', issuer.name],
    ["Issuer's DID", issuer.id],
  ];
  return (
    <div className="panel stack snug">
      <strong className="row">
        <Award size={22} aria-hidden />
        <VisibleText text={isString(credential.name) ? credential.name : ''} />
      </strong>
      <dl className="facts">
        {facts.map(
          ([label, text], index) =>
            isString(text) && (
              <Fragment key={index}>
                <dt>
                  <VisibleText text={label} />
                </dt>
                <dd>
                  <VisibleText text={text} />
                </dd>
              </Fragment>
            ),
        )}
      </dl>
    </div>
  );
}

function objectIn(value: JsonValue | undefined): JsonObject {
  return isJsonObject(value) ? value : {};
}

function dayOf(time: JsonValue | undefined): string | undefined {
  return isString(time) && parseTimestamp(time)
    ? DAY.format(Date.parse(time.slice(0, 10)))
    : undefined;
}
