import { CheckPassword } from '@passledger/commands';
import { normalForm, VIOLATION_CODES, type ViolationCode } from '@passledger/domain';
import { invalid, PasswordCheckBody, validated, type Caller, type Form } from '@passledger/http';
import { GetPolicy } from '@passledger/queries';
import type { VNode } from 'preact';
import type { Answer } from '../answer';
import { PasswordField } from '../components/forms';
import type { Limits } from '../texts/refusals-en';
import { useVisit, type Visit } from '../visit';
import type { Explanation } from './portal-page';

const RARE: readonly ViolationCode[] = ['too-long', 'invalid-characters'];
const GUESSABLE: readonly ViolationCode[] = ['keyboard-pattern', 'well-known'];

/** Asks the password checker for this account's limits, so that the page cannot disagree with it. */
export async function limitsOf(caller: Caller, accountName: string): Promise<Limits> {
  const { minLength, minGroups } = await caller.send(CheckPassword, { password: '', accountName });
  const { maxLength, historySize } = await caller.send(GetPolicy, {});
  return { minLength, minGroups, maxLength, historySize };
}

/** For the checklist, while the password is typed. */
export async function brokenRules(
  caller: Caller,
  accountName: string,
  form: Form,
  impersonal = false,
): Promise<Answer> {
  const { password } = validated(PasswordCheckBody, { password: form.exact('password') });
  const { violations } = await caller.send(CheckPassword, { password, accountName, impersonal });
  return { data: { broken: violations.map(({ code }) => code) } };
}

/** The password is typed twice, because a mistyped one could not be changed until its minimum age. */
export function newPasswordIn(form: Form): string {
  const password = form.exact('newPassword');
  if (normalForm(password, 'NFC') === normalForm(form.exact('confirmation'), 'NFC'))
    return password;
  throw invalid('The two passwords differ.', 'confirmation');
}

export function adviceOn({ t, problem }: Visit, limits: Limits): Explanation {
  const violations = problem?.details.violations ?? [];
  const reasons = violations.map(({ code }) => t.rules(limits)[code].advice);
  const guessable = violations.some(({ code }) => GUESSABLE.includes(code));
  return {
    reasons: guessable ? [...reasons, t.passphrase(limits)] : reasons,
    field: 'newPassword',
  };
}

interface Props {
  readonly limits: Limits;
  /** The path that answers with `brokenRules`. */
  readonly checks: string;
  /** That path ignores the owner's names and facts, so those rules are checked only on saving. */
  readonly impersonal?: boolean;
}

export function NewPassword({ limits, checks, impersonal }: Props): VNode {
  const { t, href, problem } = useVisit();
  const { met, unmet, allMet } = t.password;
  const rules = t.rules(limits);
  const onSaving: ViolationCode[] = impersonal
    ? ['reused', 'personal-name', 'well-known']
    : ['reused'];
  const broken = problem?.details.violations?.map(({ code }) => code) ?? [];
  const codes = VIOLATION_CODES.filter((code) => code !== 'too-few-groups' || limits.minGroups > 1);
  return (
    <>
      <PasswordField
        name="newPassword"
        label={t.labels.newPassword}
        hint={t.passphrase(limits)}
        autocomplete="new-password"
      />
      <div
        class="checklist"
        data-checks={href(checks)}
        data-met={met}
        data-unmet={unmet}
        data-all-met={impersonal ? t.password.metSoFar : allMet}
      >
        <h2>{t.password.checklist}</h2>
        <ul>
          {codes.map((code) => (
            <li
              data-rule={code}
              data-on-saving={onSaving.includes(code) || undefined}
              data-state={broken.includes(code) ? 'unmet' : 'unknown'}
              class={RARE.includes(code) ? 'rare' : undefined}
            >
              <span class="unseen">{broken.includes(code) && unmet}</span>
              {rules[code].rule}
              {onSaving.includes(code) && t.password.onSaving}
            </li>
          ))}
        </ul>
        <p class="unseen" role="status" />
      </div>
      <PasswordField
        name="confirmation"
        label={t.labels.confirmation}
        autocomplete="new-password"
      />
      <button>{t.password.save}</button>
    </>
  );
}
