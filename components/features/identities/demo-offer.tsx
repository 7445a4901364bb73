import { browser } from '@wxt-dev/browser';
import { useEffect, useState, type ReactNode } from 'react';
import * as v from 'valibot';
import { DEMO_HOST, DEMO_NOTE } from '@/lib/protocol/demo';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { Card } from '../../primitives/layout';
import { publishSigned } from '../../pieces/publishing/publish-attempts';

const noteSchema = v.object({ port: v.number() });

/** The demo site's address, in the browser that `did-logbook open` has started. */
export function useDemoAddress(): string | undefined {
  const [address, setAddress] = useState<string>();
  useEffect(() => {
    fetch(browser.runtime.getURL(`/${DEMO_NOTE}`))
      .then((response) => response.json())
      .then((note) => setAddress(`${DEMO_HOST}:${v.parse(noteSchema, note).port}`))
      // Everywhere else there is no such file.
      .catch(() => undefined);
  }, []);
  return address;
}

interface DemoOfferProps {
  address: string;
  onCreated: (id: string) => void;
}

export function DemoOffer({ address, onCreated }: DemoOfferProps): ReactNode {
  async function create(): Promise<void> {
    const { id } = await callWallet('identity.create', { name: 'Demo', address });
    onCreated(id);
    await publishSigned(id, []);
  }
  return (
    <Card
      title="Try it with the demo site"
      about={`Logbook creates a DID at ${address} and publishes it there, on this computer only.`}
      actions={
        <ActionButton kind="primary" action={create}>
          Create a demo DID
        </ActionButton>
      }
    />
  );
}
