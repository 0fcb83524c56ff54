import type { Session } from '@passledger/commands';
import type { Locale, Requirements } from '@passledger/domain';
import { Problem } from '@passledger/http';
import { ForeignForm } from '../browser';
import { englishAccount } from './account-en';
import { chineseAccount } from './account-zh';
import { english } from './en';
import { englishFactors } from './factors-en';
import { chineseFactors } from './factors-zh';
import { englishForms } from './forms-en';
import { chineseForms } from './forms-zh';
import { englishRefusals } from './refusals-en';
import { chineseRefusals } from './refusals-zh';
import { chinese } from './zh';

/** The English texts give the shape, so a text missing in Chinese does not compile. */
export type Texts = typeof english &
  typeof englishAccount &
  typeof englishRefusals & { factors: typeof englishFactors; forms: typeof englishForms };

export const TEXTS: Record<Locale, Texts> = {
  en: {
    ...english,
    ...englishAccount,
    ...englishRefusals,
    factors: englishFactors,
    forms: englishForms,
  },
  'zh-Hans': {
    ...chinese,
    ...chineseAccount,
    ...chineseRefusals,
    factors: chineseFactors,
    forms: chineseForms,
  },
};

/** What went wrong and what to do next, in the reader's language. */
export function reasonFor(
  problem: Problem,
  { t, time, session }: { t: Texts; time: (at: string) => string; session: Session | undefined },
): string {
  if (problem instanceof ForeignForm) return t.foreignForm;
  const { code, field, changeAllowedAt, retryAfterSeconds } = problem.details;
  if (changeAllowedAt) return t.changeAllowedAt(time(changeAllowedAt));
  // The limit by IP address never applies to a session, so this is a daily limit of the account.
  if (code === 'rate-limited' && session && retryAfterSeconds)
    return t.dailyLimit(Math.ceil(retryAfterSeconds / 3600));
  if (code === 'invalid-credentials' && field === 'code') return t.wrongFactor;
  const byField: Record<string, string | undefined> = t.faults;
  return byField[field?.split('.').at(-1) ?? ''] ?? t.refusals[code];
}

/** What a system asks beyond the policy; empty when it asks nothing. */
export function requirementsText(requirements: Requirements, { home }: Texts): string {
  return (['minLength', 'minGroups', 'maxAgeDays'] as const)
    .flatMap((field) => (requirements[field] ? home[field](requirements[field]) : []))
    .concat(requirements.secondFactor ? home.secondFactor : [])
    .join(' · ');
}
