import type { Status } from '@/lib/protocol/api/identities';
import { FolderArchive } from 'lucide-react';
import type { ReactNode } from 'react';
import { ActionButton } from '../../primitives/action-button';
import { Card } from '../../primitives/layout';
import { Waiting } from '../../primitives/loaded';
import { Moment } from '../../primitives/moment';
import { FailureNotice, Notice } from '../../primitives/notice';
import { IS_POPUP } from '../../store/route';
import { downloadZip } from './downloads';
import { Faults } from './faults';
import { FileList } from './file-list';
import { GitHubButton } from './github-button';
import { CheckAccessOffer, CheckButton, PublishButton } from './host-actions';
import { nextActionOf, type NextAction } from './next-action';
import { usePublishAttempts } from '../../pieces/publishing/publish-attempts';
import type { PublishingProps } from '../../pieces/publishing/publishing-props';
import { useBuildWatch } from '../../pieces/publishing/use-build-watch';
import { useHostWatch } from './use-host-watch';

const SETTLED_TITLES: Partial<Record<Status, string>> = {
  live: 'The host has the newest log',
  building: 'The log is on its way',
  unchecked: 'The host had the newest log, and its other files have not been checked',
  'not-reached': 'The host had the newest log when it last answered',
};

/** One action stands out. The popup folds the others away, and the tab shows them quietly. */
export function PublishCard({
  children,
  ...props
}: PublishingProps & { children?: ReactNode }): ReactNode {
  const { identity, view } = props;
  const { id } = identity;
  const { lastCheck, uploads } = view;
  const { status } = view.former === undefined ? identity : view;
  useHostWatch(id, view);
  useBuildWatch(identity.next === 'wait' ? [id] : []);
  const attempt = usePublishAttempts((attempts) => attempts[id]);
  const next = nextActionOf(props);
  const settledTitle = view.former === undefined ? SETTLED_TITLES[status] : undefined;
  const kindOf = (action: NextAction): 'primary' | 'plain' | 'quiet' =>
    action === next ? 'primary' : next === 'none' ? 'plain' : 'quiet';
  const files = <FileList {...props} isNext={next === 'download'} />;
  const publish = <PublishButton {...props} kind={kindOf('publish')} />;
  const check = <CheckButton {...props} kind={kindOf('check')} />;
  const zip = (
    <ActionButton kind="quiet" icon={FolderArchive} action={() => downloadZip(id, view)}>
      Download as zip
    </ActionButton>
  );
  const shows = (action: NextAction): boolean => !IS_POPUP || action === next;
  return (
    <Card
      title={settledTitle ?? titleOf(props)}
      about={settledTitle ? undefined : instructionFor(view, next)}
    >
      {shows('download') && files}
      {view.unwantedUrls.map((url) => (
        <p key={url}>
          {uploads
            ? `"Publish" deletes this file if it can read it and finds it to be this DID's:`
            : "Delete this file from the host if it is still this DID's:"}{' '}
          <code>{url}</code>
        </p>
      ))}
      {attempt === 'busy' ? (
        <Waiting label="Publishing…" />
      ) : (
        <>
          <Faults view={view} />
          {next === 'download' && isUnseen(view) && (
            <Notice tone="warning">
              Logbook could not see what the host has at these addresses. If a file is there
              already, keep a copy before you replace it.
            </Notice>
          )}
          {status !== 'live' && status !== 'building' && <FailureNotice failure={attempt} />}
        </>
      )}
      <div className="row">
        {next === 'set-up' && <GitHubButton {...props} />}
        {uploads?.isDemo && status === 'live' && (
          <a className="button primary" href={uploads.url} target="_blank" rel="noreferrer">
            Sign in at the demo site
          </a>
        )}

        {shows('publish') && publish}
        {shows('check') && check}
        {!IS_POPUP && zip}
        {children}
        {!IS_POPUP && lastCheck && (
          <span className="hint">
            Checked <Moment at={lastCheck.at} />
          </span>
        )}
        <CheckAccessOffer {...props} />
      </div>
      {IS_POPUP && (
        <details>
          <summary>More</summary>
          <div className="stack">
            {!shows('download') && files}
            <div className="row">
              {!shows('publish') && publish}
              {!shows('check') && check}
              {zip}
            </div>
          </div>
        </details>
      )}
    </Card>
  );
}

function titleOf({ identity, view }: PublishingProps): string {
  if (view.former !== undefined) return `Publish at the old address, ${view.address}`;
  if (identity.hasDraft) return 'The log without the draft';
  if (identity.next === 'repair') return 'This log is not repaired yet';
  return view.lacksOnlyLists ? 'Publish the status list' : 'Publish the log';
}

function instructionFor({ uploads, files }: PublishingProps['view'], next: NextAction): string {
  if (next === 'set-up') return 'Logbook can commit it to your site. You can also do that by hand.';
  if (uploads?.site)
    return `Logbook commits to the branch ${uploads.site.branch} of ${uploads.site.repository}.`;
  if (uploads) return `Logbook uploads to ${uploads.isDemo ? 'the demo site' : uploads.url}.`;
  return files.length === 1
    ? 'Upload the file so that it appears at this URL. If the browser adds "(1)" to its name, take that off.'
    : 'Upload the files in this order, so that they appear at these URLs. If the browser adds "(1)" to a name, take that off.';
}

function isUnseen({ lastCheck }: PublishingProps['view']): boolean {
  return (
    lastCheck?.faults.some(({ code }) => code === 'unreachable' || code === 'timeout') ?? false
  );
}
