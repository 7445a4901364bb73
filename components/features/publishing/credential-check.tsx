import { useState, type ReactNode } from 'react';
import type { JsonObject } from '@/lib/data/json';
import { listed } from '@/lib/data/printable';
import type { SignedFindings } from '@/lib/protocol/api/resolver';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { Dialog } from '../../primitives/dialog';
import { SignedReport } from '../../pieces/signing/signed-report';
import { askHostAccess } from '../../store/host-access';

/** Checking tells the issuer's host that someone is asking, so it waits for a click. */
export function CredentialCheck({ credential }: { credential: JsonObject }): ReactNode {
  const [findings, setFindings] = useState<SignedFindings>();

  async function check(): Promise<void> {
    setFindings(await callWallet('signature.verify', { file: JSON.stringify(credential) }));
  }

  return (
    <>
      <ActionButton action={check}>Check</ActionButton>
      {findings && (
        <Dialog title="Is this credential valid?" onClose={() => setFindings(undefined)}>
          <SignedReport verdict={findings.verdict} at={undefined} />
          {findings.unreachable.length > 0 && (
            <div className="row">
              <ActionButton action={() => askHostAccess(findings.unreachable).then(check)}>
                Allow access to {listed(findings.unreachable)}, and try again
              </ActionButton>
            </div>
          )}
        </Dialog>
      )}
    </>
  );
}
