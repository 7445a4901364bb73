import { useState, type ReactNode } from 'react';
import { requireLogWithinLimits } from '@/lib/did/split-log';
import type { Findings } from '@/lib/protocol/api/resolver';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../primitives/action-button';
import { FileField, isTypedDid, NOTHING } from '../primitives/file-field';
import { Form } from '../primitives/form';
import { Page } from '../primitives/layout';
import { askHostAccess } from '../store/host-access';
import { FindingsReport } from './findings-report';

export function ResolverPage(): ReactNode {
  const [input, setInput] = useState(NOTHING);
  const [witnessFile, setWitnessFile] = useState(NOTHING);
  const [findings, setFindings] = useState<Findings>();
  const isDid = isTypedDid(input);

  async function look(): Promise<void> {
    setFindings(undefined);
    setFindings(
      await (isDid
        ? callWallet('resolver.resolve', { didUrl: input.text })
        : callWallet('resolver.verify', {
            log: input.text,
            witnessFile: witnessFile.text || undefined,
          })),
    );
  }

  const unreachable = findings?.unreachable;
  return (
    <Page title="Resolver" about="Look up anyone's DID, or check a log that you were given.">
      <div className="card">
        <Form submitLabel={isDid ? 'Resolve' : 'Check'} onSubmit={look}>
          <FileField
            label="DID URL or log"
            check={requireLogWithinLimits}
            placeholder="did:webvh:…, or drop a did.jsonl here"
            value={input}
            onChange={setInput}
          />
          {!isDid && input.text !== '' && (
            <FileField
              label="Witness file"
              hint="Only for a log that names witnesses."
              value={witnessFile}
              onChange={setWitnessFile}
            />
          )}
        </Form>
      </div>
      {findings && <FindingsReport findings={findings} />}
      {unreachable !== undefined && (
        <div className="row">
          <ActionButton action={() => askHostAccess([unreachable]).then(look)}>
            Allow access to {unreachable}, and try again
          </ActionButton>
        </div>
      )}
    </Page>
  );
}
