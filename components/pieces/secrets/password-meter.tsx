import { useDeferredValue, useEffect, useMemo, useState, type ReactNode } from 'react';
import { LogbookError } from '@/lib/data/error';
import type { Rating } from './password-rating';

type Rate = (password: string) => Rating;

const STEPS = [1, 2, 3, 4];

export async function loadRating(): Promise<Rate> {
  try {
    return (await import('./password-rating')).ratePassword;
  } catch (cause) {
    const message = 'The password could not be rated. Reload this page, and try again.';
    throw new LogbookError('internal', message, { cause });
  }
}

/** Rates a password as it is typed. */
export function PasswordMeter({ password }: { password: string }): ReactNode {
  const [rate, setRate] = useState<Rate>();
  useEffect(() => {
    // Submitting loads it too, and reports a failure.
    loadRating().then(
      (loaded) => setRate(() => loaded),
      () => undefined,
    );
  }, []);
  const typed = useDeferredValue(password);
  const rating = useMemo(() => (typed === '' ? undefined : rate?.(typed)), [rate, typed]);
  const { tone, verdict } = verdictOf(rating);
  return (
    <div className={`password-meter ${tone}`}>
      <div className="password-steps" aria-hidden>
        {STEPS.map((step) => (
          <span key={step} data-reached={rating && step <= Math.max(1, rating.score)} />
        ))}
      </div>
      <p aria-live="polite">
        <strong>{verdict}</strong> {rating?.advice.join(' ')}
      </p>
    </div>
  );
}

function verdictOf(rating: Rating | undefined): { tone: string; verdict: string } {
  if (!rating) return { tone: 'neutral', verdict: 'Four unrelated words work well.' };
  if (rating.isAcceptable) return { tone: 'success', verdict: 'Hard to guess.' };
  return rating.score > 2
    ? { tone: 'warning', verdict: 'Not quite enough.' }
    : { tone: 'danger', verdict: 'Easy to guess.' };
}
