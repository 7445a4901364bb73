import { useState, type ReactNode } from 'react';
import { isWebAddress } from '@/lib/did/address/typed-address';
import { isLogFault } from '@/lib/did/log/log-fault';
import { requireLogWithinLimits } from '@/lib/did/log/split-log';
import type { DidWebView, ImportPreview } from '@/lib/protocol/api/custody';
import type { Input } from '@/lib/protocol/wallet-api';
import { callWallet, WalletError } from '@/lib/protocol/wallet-client';
import { Checkbox, TextArea, TextField } from '../../primitives/fields';
import { FileField, NOTHING, type Provided } from '../../primitives/file-field';
import { Form } from '../../primitives/form';
import { failureOf } from '../../store/failure';
import { isTypedName } from '../did/typed-source';
import { useOverrides } from '../overrides/overrides';
import { AdoptForm } from './adopt-form';
import { ImportSummary } from './import-summary';

interface ImportFormProps {
  /** Given to add keys to a DID that the wallet already has. */
  id?: string;
  onDone: (id: string) => void;
  onCancel: () => void;
}

export function ImportForm({ id, onDone, onCancel }: ImportFormProps): ReactNode {
  const [given, setGiven] = useState(NOTHING);
  const [witnessFile, setWitnessFile] = useState(NOTHING);
  const [keys, setKeys] = useState(NOTHING);
  const [phrase, setPhrase] = useState('');
  const [keepPhrase, setKeepPhrase] = useState(false);
  const [preview, setPreview] = useState<ImportPreview>();
  const [didWeb, setDidWeb] = useState<DidWebView>();
  const [name, setName] = useState('');
  const { despite, attempt, questions } = useOverrides();
  const request = {
    despite,
    source: sourceOf(id, given, witnessFile),
    keys: keys.text,
    phrase,
    keepPhrase,
  };

  async function look(): Promise<void> {
    const found = await attempt(callWallet('import.preview', request)).catch(offerHistory);
    if (name === '' && isWebAddress(given.text))
      setName(
        given.text
          .trim()
          .replace(/^\w+:\/\//, '')
          .slice(0, 80),
      );
    setPreview(found);
  }

  async function offerHistory(error: unknown): Promise<undefined> {
    if (failureOf(error).code !== 'no_history') throw withAdvice(error);
    const source = isTypedName(given)
      ? ({ kind: 'name', name: given.text } as const)
      : ({ kind: 'file', file: given.text } as const);
    setDidWeb(await callWallet('didWeb.find', { source }));
  }

  if (didWeb)
    return <AdoptForm found={didWeb} onDone={onDone} onCancel={() => setDidWeb(undefined)} />;
  if (preview) {
    const add = async (): Promise<void> =>
      onDone((await callWallet('import.add', { ...request, name: preview.knownAs ?? name })).id);
    return (
      <Form
        key="preview"
        submitLabel="Add to the wallet"
        onSubmit={add}
        cancelLabel="Back"
        onCancel={() => setPreview(undefined)}
      >
        <ImportSummary preview={preview} />
        {preview.knownAs === null && (
          <TextField
            label="Name"
            hint="For you alone. It is never published."
            value={name}
            onChange={setName}
            required
          />
        )}
      </Form>
    );
  }
  return (
    <Form key="fields" submitLabel="Continue" onSubmit={look} onCancel={onCancel}>
      {id === undefined && (
        <FileField
          label="DID or log"
          check={requireLogWithinLimits}
          hint="Its web address is enough. A did:web, or its did.json, is given a history."
          placeholder="example.com, did:webvh:…, or drop its did.jsonl here"
          value={given}
          onChange={setGiven}
        />
      )}
      {request.source.kind === 'log' && given.text !== '' && (
        <FileField
          label="Witness file"
          hint="Only for a log that names witnesses."
          value={witnessFile}
          onChange={setWitnessFile}
        />
      )}
      <details open={id !== undefined}>
        <summary>Keys from another tool, or another phrase</summary>
        <div className="stack">
          <FileField
            label="Private keys"
            hint="A multikey, JWK or other JSON key, PEM, an OpenSSH key, or the .env file of didwebvh-ts."
            value={keys}
            onChange={setKeys}
          />
          <TextArea
            label="Paper phrase, or another wallet's phrase"
            rows={2}
            value={phrase}
            onChange={setPhrase}
          />
          {phrase !== '' && (
            <Checkbox
              label="Keep this phrase in the wallet"
              hint="Leave this off for a paper phrase."
              value={keepPhrase}
              onChange={setKeepPhrase}
            />
          )}
        </div>
      </details>
      {questions}
    </Form>
  );
}

function withAdvice(error: unknown): unknown {
  if (!(error instanceof WalletError) || !isLogFault(error)) return error;
  const advice = 'Use an unedited copy of the log and of any witness file, or restore a backup.';
  return new WalletError({ code: error.code, message: `${error.message} ${advice}` });
}

function sourceOf(
  id: string | undefined,
  given: Provided,
  witnessFile: Provided,
): Input<'import.preview'>['source'] {
  if (id !== undefined) return { kind: 'wallet', id };
  if (isTypedName(given)) return { kind: 'did', did: given.text };
  return { kind: 'log', log: given.text, witnessFile: witnessFile.text || undefined };
}
