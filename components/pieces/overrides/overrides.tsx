import { useState, type ReactNode, type ComponentProps } from 'react';
import { OVERRIDABLE_CODES, type OverridableCode } from '@/lib/protocol/overrides';
import { Checkbox } from '../../primitives/fields';
import { Notice } from '../../primitives/notice';
import { failureOf } from '../../store/failure';
import { Form } from '../../primitives/form';

const ANSWERS: Record<OverridableCode, string> = {
  clock_ahead: "This computer's clock is right, and the host's is wrong",
  left_phrase: 'My main phrase was never exposed. Move the DID back to it',
  paper_phrase: 'Store this phrase all the same',
  host_unchecked: 'I know that this entry was never live',
};

export interface Overrides {
  /** Those that the user has overruled. It goes into the request. */
  despite: OverridableCode[];
  /** Gives `undefined` if the wallet refuses in a way that can be overridden. */
  attempt: <T>(request: Promise<T>) => Promise<T | undefined>;
  /** Each such refusal, with a box to overrule it. `null` while there is none. */
  questions: ReactNode;
}

export function useOverrides(): Overrides {
  const [raised, setRaised] = useState<{ code: OverridableCode; message: string }[]>([]);
  const [despite, setDespite] = useState<OverridableCode[]>([]);

  function note(error: unknown): undefined {
    const { code, message } = failureOf(error);
    const overridable = OVERRIDABLE_CODES.find((each) => each === code);
    if (!overridable) throw error;
    setRaised((before) => [
      ...before.filter((each) => each.code !== code),
      { code: overridable, message },
    ]);
    return undefined;
  }

  const questions = raised.map(({ code, message }) => (
    <div key={code} className="stack snug">
      <Notice tone="danger">{message}</Notice>
      <Checkbox
        label={ANSWERS[code]}
        value={despite.includes(code)}
        onChange={(isOn) =>
          setDespite(isOn ? [...despite, code] : despite.filter((each) => each !== code))
        }
      />
    </div>
  ));
  return {
    despite,
    attempt: (request) => request.catch(note),
    questions: raised.length > 0 ? questions : null,
  };
}

interface OverridableFormProps extends Omit<ComponentProps<typeof Form>, 'onSubmit'> {
  onSubmit: (despite: OverridableCode[]) => Promise<unknown>;
}

/** A form whose request the wallet may refuse until the user overrules it. */
export function OverridableForm({ onSubmit, children, ...form }: OverridableFormProps): ReactNode {
  const { despite, attempt, questions } = useOverrides();
  return (
    <Form {...form} onSubmit={() => attempt(onSubmit(despite))}>
      {children}
      {questions}
    </Form>
  );
}
