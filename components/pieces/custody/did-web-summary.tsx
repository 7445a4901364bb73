import type { ReactNode } from 'react';
import type { DidWebView } from '@/lib/protocol/api/custody';
import type { Input } from '@/lib/protocol/wallet-api';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Copyable } from '../../primitives/copyable';
import { Warnings } from '../../primitives/notice';
import { Sentences } from '../history/sentences';

/** What giving a did:web a history keeps, adds and cannot do. */
export function DidWebSummary({ found }: { found: DidWebView }): ReactNode {
  return (
    <>
      <p>
        <Copyable text={found.did} what="the did:web" /> has no history yet. Logbook can make a
        did:webvh at the same address, and keep this did:web as its twin. You need none of its
        private keys.
      </p>
      <div className="panel">
        <strong>The new DID</strong>
        <Sentences
          sentences={[
            ...found.sentences,
            'Adds two keys from your recovery phrase, for signing in and for signing documents',
          ]}
        />
      </div>
      <Warnings
        messages={[
          'The log starts today, and proves nothing about earlier times. What was signed before still names the did:web, and goes on verifying.',
          'From now on Logbook writes did.json. The tool that made the file may write it again, or object to what is added.',
        ]}
      />
      <p className="muted">
        Nothing changes until you upload. Logbook first shows how the new did.json differs from the
        host's.
      </p>
    </>
  );
}

/** The check finds what an upload would change, for the DID's page to show. */
export async function createFromDidWeb(request: Input<'identity.create'>): Promise<{ id: string }> {
  const { id } = await callWallet('identity.create', request);
  // The DID exists by now, and its page can check again.
  await callWallet('host.check', { id }).catch(() => undefined);
  return { id };
}
