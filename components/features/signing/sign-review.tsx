import { useState, type ReactNode } from 'react';
import type { Input } from '@/lib/protocol/wallet-api';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Checkbox } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';
import { ChoiceNotices } from '../../pieces/signing/choice-notices';
import { ChoicePicker } from '../../pieces/signing/choice-picker';
import { SignedContent } from '../../pieces/signing/signed-content';

interface SignReviewProps extends Pick<Input<'sign.preview'>, 'file' | 'form'> {
  onSigned: (text: string) => void;
  onBack: () => void;
}

export function SignReview({ file, form, onSigned, onBack }: SignReviewProps): ReactNode {
  const [chosenId, setChosenId] = useState<string>();
  const [asTwin, setAsTwin] = useState(false);
  const asked = { file, form, asTwin };
  return (
    <Loaded query={useQuery('sign.preview', asked)}>
      {({ content, choices }) => {
        const choice = choices.find(({ identity }) => identity.id === chosenId) ?? choices[0];
        if (!choice) return <Notice tone="info">You have no DID yet. Create one first.</Notice>;
        const { identity, key, twinDid } = choice;
        const signAs = async (keyId: string): Promise<void> =>
          onSigned(
            await callWallet('sign.make', {
              ...asked,
              identityId: identity.id,
              keyId,
              danger: choice.danger,
            }),
          );
        return (
          <Form
            submitLabel="Sign"
            canSubmit={key !== null}
            onSubmit={() => key && signAs(key.id)}
            cancelLabel="Back"
            onCancel={onBack}
          >
            <Card title="What you sign">
              <ChoiceNotices choice={choice} />
              {choice.obstacle && form !== 'jwt' && (
                <p className="muted">
                  A JWT can be signed with more kinds of key. Go back to choose that.
                </p>
              )}
              <SignedContent value={{ ...content, ...choice.filled }} />
            </Card>
            <ChoicePicker
              label="Sign as"
              choices={choices}
              choice={choice}
              onChoose={(id) => {
                setChosenId(id);
                setAsTwin(false);
              }}
            />
            {twinDid !== null && (
              <Checkbox
                label={`Sign as its twin, ${twinDid}`}
                hint="More verifiers know did:web, but it has no history. Whoever controls the host, now or later, can swap its keys unnoticed, and nobody can check which key was valid at an earlier time."
                value={asTwin}
                onChange={(isOn) => {
                  setChosenId(identity.id);
                  setAsTwin(isOn);
                }}
              />
            )}
          </Form>
        );
      }}
    </Loaded>
  );
}
