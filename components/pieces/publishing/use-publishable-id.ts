import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { EditInput } from '@/lib/protocol/edits';
import { useQuery } from '../../store/use-query';

/** The DID's id, if an entry with these edits can be uploaded as soon as it is signed. */
export function usePublishableId(
  { id, capabilities, control }: IdentityDetail,
  edits: EditInput[],
): string | undefined {
  const view = useQuery('publishing.get', capabilities.hosted ? { id } : null).data;
  const waitsForOthers =
    control.witnessPolicy !== null ||
    control.threshold !== 1 ||
    edits.some(
      (edit) =>
        (edit.type === 'setWitnesses' && edit.policy !== null) ||
        (edit.type === 'admit' && edit.rights.includes('witness')),
    );
  // Uploads belong to one address, and do not follow a move.
  const moves = edits.some(({ type }) => type === 'move');
  return view?.uploads && !waitsForOthers && !moves ? id : undefined;
}
