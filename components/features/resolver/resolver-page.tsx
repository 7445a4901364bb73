import { useMemo, useState, type ReactNode } from 'react';
import { isPng, pngAsText } from '@/lib/credentials/baked-badge';
import { logOrSigned } from '@/lib/credentials/signed-file';
import { listed } from '@/lib/data/printable';
import { decodeTextFile } from '@/lib/data/text-file';
import { requireLogWithinLimits } from '@/lib/did/log/split-log';
import type { Findings, SignedFindings } from '@/lib/protocol/api/resolver';
import { callWallet } from '@/lib/protocol/wallet-client';
import { isTypedName } from '../../pieces/did/typed-source';
import { SignedReport } from '../../pieces/signing/signed-report';
import { ActionButton } from '../../primitives/action-button';
import { FileField, NOTHING } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { Page } from '../../primitives/layout';
import { askHostAccess } from '../../store/host-access';
import { FindingsReport } from './findings-report';
import { TimeField } from './time-field';
import { WaysOn, type Retry } from './ways-on';

type Report = { findings: Findings } | (SignedFindings & { at: number | undefined });

export function ResolverPage(): ReactNode {
  const [input, setInput] = useState(NOTHING);
  const [witnessFile, setWitnessFile] = useState(NOTHING);
  const [time, setTime] = useState('');
  const [report, setReport] = useState<Report>();
  const isDid = isTypedName(input);
  const isSigned = useMemo(
    () => !isDid && logOrSigned(input.text) === 'signed',
    [isDid, input.text],
  );

  async function ask(retry: Retry): Promise<Report> {
    const { text } = input;
    if (isDid)
      return { findings: await callWallet('resolver.resolve', { didUrl: text, ...retry }) };
    if (isSigned) {
      const at = time === '' ? undefined : new Date(time).getTime();
      return { ...(await callWallet('signature.verify', { file: text, at })), at };
    }
    const files = { log: text, witnessFile: witnessFile.text || undefined };
    return { findings: await callWallet('resolver.verify', files) };
  }

  async function look(retry: Retry = {}): Promise<void> {
    setReport(undefined);
    setReport(await ask(retry));
  }

  const unreachable = report ? unreachableIn(report) : [];
  return (
    <Page
      title="Resolver"
      about="Look up anyone's DID, or check a badge, a signed document or a log that you were given."
    >
      <div className="card">
        <Form submitLabel={isDid ? 'Resolve' : 'Check'} onSubmit={() => look()}>
          <FileField
            label="DID or file"
            hint="A web address, a DID URL, a token or a badge's picture goes here too."
            check={requireLogWithinLimits}
            decode={(bytes) => (isPng(bytes) ? pngAsText(bytes) : decodeTextFile(bytes))}
            placeholder="example.com, did:webvh:…, or drop a did.jsonl here"
            value={input}
            onChange={setInput}
          />
          {isSigned && (
            <TimeField
              label="As of"
              hint="A time that you trust, such as when you received it, in your own time zone. Empty means now."
              value={time}
              onChange={setTime}
            />
          )}
          {!isDid && !isSigned && input.text !== '' && (
            <FileField
              label="Witness file"
              hint="Only for a log that names witnesses."
              value={witnessFile}
              onChange={setWitnessFile}
            />
          )}
        </Form>
      </div>
      {report &&
        ('findings' in report ? (
          <FindingsReport findings={report.findings} />
        ) : (
          <SignedReport verdict={report.verdict} at={report.at} />
        ))}
      {report && 'verdict' in report && report.verdict.outcome === 'invalid' && (
        <p>
          Do not rely on it. Send this message to whoever gave it to you, and ask for a new one.
        </p>
      )}
      {report && 'findings' in report && isDid && (
        <WaysOn findings={report.findings} onRetry={look} />
      )}
      {unreachable.length > 0 && (
        <div className="row">
          <ActionButton action={() => askHostAccess(unreachable).then(() => look())}>
            Allow access to {listed(unreachable)}, and try again
          </ActionButton>
        </div>
      )}
    </Page>
  );
}

function unreachableIn(report: Report): string[] {
  if (!('findings' in report)) return report.unreachable;
  const { findings } = report;
  return [findings, ...(findings.domains ?? [])].flatMap(({ unreachable }) => unreachable ?? []);
}
