import { Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { printable } from '@/lib/data/printable';
import { Button } from '../../primitives/button';
import { DialogButton } from '../../primitives/dialog';
import { Loaded } from '../../primitives/loaded';
import { useQuery } from '../../store/use-query';

const WORDS = 12;
const SPARE_LINES = 3;

interface RecoverySheetProps {
  label: string;
  /** Not before the wallet exists. */
  listsDids?: boolean;
}

/** The phrase is never printed, since printers and print queues keep copies. */
export function RecoverySheetButton({ label, listsDids = false }: RecoverySheetProps): ReactNode {
  return (
    <DialogButton label={label} icon={Printer} title="Logbook recovery sheet">
      {() => (
        <div className="stack sheet">
          <div className="row">
            <Button kind="primary" icon={Printer} onClick={() => print()}>
              Print
            </Button>
            {listsDids && (
              <span className="hint">Settings shows the words, under "Show the phrase".</span>
            )}
          </div>
          <p>
            {' '}
            Whoever has this sheet can take over your DIDs. Fill it in by hand, keep it away from
            your computer, and take no photo of it.
          </p>
          <h3>Recovery phrase</h3>
          <ol className="phrase" aria-label={`Room for ${WORDS} words`}>
            {Array.from({ length: WORDS }, (_, index) => (
              <li key={index} />
            ))}
          </ol>
          <h3>The address of each DID</h3>
          {listsDids && <Addresses />}
          {Array.from({ length: SPARE_LINES }, (_, index) => (
            <div key={index} className="blank" />
          ))}
          <h3>To restore</h3>
          <p>
            Install Logbook, choose "Restore from a recovery phrase", and type the words. Then give
            each address under "Restore or import". A paper phrase needs a sheet of its own.
          </p>
        </div>
      )}
    </DialogButton>
  );
}

function Addresses(): ReactNode {
  return (
    <Loaded query={useQuery('identities.list', { limit: Number.MAX_SAFE_INTEGER })}>
      {({ identities }) =>
        identities.map(({ id, name, address, did }) => (
          <div key={id} className="item-text">
            <span>
              <bdi className="item-title">{name}</bdi> {printable(address)}
            </span>
            <code className="muted">{printable(did)}</code>
          </div>
        ))
      }
    </Loaded>
  );
}
