import type { ReactNode } from 'react';
import { listed, printable } from '@/lib/data/printable';
import { fragmentOf } from '@/lib/did/address/did-url';
import { RELATIONSHIP_WORDS } from '@/lib/did/document/relationships';
import type { ServiceView } from '@/lib/protocol/api/identities';
import type { Contents, Findings } from '@/lib/protocol/api/resolver';
import { Copyable, shortenIdentifier } from '../../primitives/copyable';
import { Card, Item } from '../../primitives/layout';
import { Notice } from '../../primitives/notice';
import { RawText } from '../../primitives/raw-text';

export function DocumentCard({ findings }: { findings: Findings }): ReactNode {
  const { document, contents, metadata } = findings;
  if (!document || !contents) return null;
  const { keys, services, aliases, isCutShort } = contents;
  return (
    <Card title="Document" about={<Copyable text={document.id} what="the DID" />}>
      <Part title="Keys">
        {keys.map((key, index) => (
          <KeyItem key={index} did={document.id} shown={key} />
        ))}
      </Part>
      <Part title="Services">
        {services.map((service, index) => (
          <ServiceItem key={index} did={document.id} shown={service} />
        ))}
      </Part>
      <Part title="Also known as, by its own account">
        {aliases.map((alias) => (
          <Item key={alias} title={<Copyable text={alias} what="the alias" />} />
        ))}
      </Part>
      {isCutShort && (
        <Notice tone="info">There is more than is listed here. The JSON has it all.</Notice>
      )}
      <RawText label="Show the document" text={JSON.stringify(document, null, 2)} />
      <RawText label="Show the metadata" text={JSON.stringify(metadata, null, 2)} />
    </Card>
  );
}

function Part({ title, children }: { title: string; children: ReactNode[] }): ReactNode {
  if (children.length === 0) return null;
  return (
    <div className="stack snug">
      <h3>{title}</h3>
      <ul className="items">{children}</ul>
    </div>
  );
}

/** An id under another DID is shown whole, so that it does not pass for this DID's. */
function nameOf(id: string, did: string): string {
  const isOwn = id.startsWith(`${did}#`) || id.startsWith(`${did}?`);
  return shortenIdentifier(isOwn ? `#${fragmentOf(id)}` : id);
}

function KeyItem({ did, shown }: { did: string; shown: Contents['keys'][number] }): ReactNode {
  const { id, type, publicKey, relationships } = shown;
  const name = nameOf(id, did);
  const uses = listed(relationships.map((use) => RELATIONSHIP_WORDS[use])) || 'no stated purpose';
  return (
    <Item
      title={
        <>
          {name} <span className="badge neutral">{type ?? 'Other type'}</span>
        </>
      }
      about={
        <>
          For {uses} {publicKey && <Copyable text={publicKey} what={`the public key ${name}`} />}
        </>
      }
    />
  );
}

function ServiceItem({ did, shown }: { did: string; shown: ServiceView }): ReactNode {
  return (
    <Item
      title={
        <>
          {nameOf(shown.id, did)} <span className="badge neutral">{printable(shown.type)}</span>
        </>
      }
      about={printable(shown.endpoint)}
    />
  );
}
