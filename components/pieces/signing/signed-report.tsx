import type { ReactNode } from 'react';
import type { SignedVerdict } from '@/lib/lookup/check-signed';
import { Copyable, shortenIdentifier } from '../../primitives/copyable';
import { Card, Item } from '../../primitives/layout';
import { Moment } from '../../primitives/moment';
import { Notice, Warnings } from '../../primitives/notice';
import { SignedContent } from './signed-content';

const KEY_STATUSES = {
  current: { name: 'Current key', tone: 'success' },
  ended: { name: 'No longer current', tone: 'warning' },
  unconfirmed: { name: 'May have been revoked', tone: 'warning' },
};

interface SignedReportProps {
  verdict: SignedVerdict;
  /** The time that was asked about, if not now. */
  at: number | undefined;
}

export function SignedReport({ verdict, at }: SignedReportProps): ReactNode {
  const asOf = at !== undefined && (
    <>
      {' '}
      as of <Moment at={at} />
    </>
  );
  if (!verdict.valid) {
    const message = shortenIdentifier(verdict.error.message);
    if (verdict.outcome === 'unchecked')
      return <Notice tone="warning">This cannot be checked. {message}</Notice>;
    return (
      <Notice tone="danger">
        Not valid{asOf}. {message}
      </Notice>
    );
  }
  const { signatures, content, warnings, isStatusUnchecked } = verdict;
  // The list of signers says this, beside the key that it is about.
  const others = warnings.filter(
    ({ message }) => !signatures.some(({ ended }) => ended === message),
  );
  return (
    <>
      <Notice tone={isStatusUnchecked ? 'warning' : 'success'}>
        {signatures.length === 1 ? 'The signature is' : 'The signatures are'} valid
        {verdict.asOf && asOf}
        {isStatusUnchecked && ', but its status was not checked, so it may have been revoked'}.
        {verdict.isKnownUnrevoked && ' Its issuer has not revoked it.'}
      </Notice>
      <Warnings messages={others.map(({ message }) => shortenIdentifier(message))} />
      <Card
        title="Signed by"
        about="A valid signature shows who said something. Whether to believe them is up to you."
      >
        <ul className="items">
          {signatures.map(({ did, keyId, versionId, keyStatus, ended }, index) => (
            <Item
              key={index}
              title={<Copyable text={did} what="the signer's DID" />}
              about={shortenIdentifier(
                `With the key ${keyId.slice(did.length)}${versionId === undefined ? '' : ` (version ${versionId})`}. ${ended ?? ''}`,
              )}
              actions={
                <span className={`badge ${KEY_STATUSES[keyStatus].tone}`}>
                  {KEY_STATUSES[keyStatus].name}
                </span>
              }
            />
          ))}
        </ul>
      </Card>
      <Card title="What was signed">
        <SignedContent value={content} />
      </Card>
    </>
  );
}
