import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { PublishingView } from '@/lib/protocol/api/publishing';

export interface PublishingProps {
  identity: IdentityDetail;
  view: PublishingView;
}
