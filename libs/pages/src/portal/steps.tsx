import { isIssued, STEPS } from '@passledger/domain';
import type { VNode } from 'preact';
import { Callout } from '../components/messages';
import { useVisit } from '../visit';

/** Clause 23: how far the holder of an issued password has come. */
export function Steps(): VNode | null {
  const { t, session, asksQuestions } = useVisit();
  if (!session || !isIssued(session.account.password)) return null;
  const { pending, account } = session;
  const steps = STEPS.filter((step) => asksQuestions || step !== 'set-security-questions');
  return (
    <>
      <ol class="steps" aria-label={t.steps.label}>
        {steps.map((step) => (
          <li
            class={pending.includes(step) ? undefined : 'done'}
            aria-current={step === pending[0] ? 'step' : undefined}
          >
            {t.steps.names[step]}
            {!pending.includes(step) && <span class="unseen"> ({t.steps.done})</span>}
          </li>
        ))}
      </ol>
      {account.password.kind === 'temporary' && (
        <Callout tone="warning">{t.steps.temporary}</Callout>
      )}
    </>
  );
}
