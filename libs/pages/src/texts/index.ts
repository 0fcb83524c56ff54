import type { Locale, Requirements } from '@passledger/domain';
import { Problem } from '@passledger/http';
import { ForeignForm } from '../browser';
import { english } from './en';
import { englishRefusals } from './refusals-en';
import { chineseRefusals } from './refusals-zh';
import { chinese } from './zh';

/** The English texts give the shape, so a text missing in Chinese does not compile. */
export type Texts = typeof english & typeof englishRefusals;

export const TEXTS: Record<Locale, Texts> = {
  en: { ...english, ...englishRefusals },
  'zh-Hans': { ...chinese, ...chineseRefusals },
};

/** What went wrong and what to do next, in the reader's language. */
export function reasonFor(
  problem: Problem,
  { t, time }: { t: Texts; time: (at: string) => string },
): string {
  if (problem instanceof ForeignForm) return t.foreignForm;
  const { code, field, changeAllowedAt } = problem.details;
  if (changeAllowedAt) return t.changeAllowedAt(time(changeAllowedAt));
  const byField: Record<string, string | undefined> = t.faults;
  return byField[field?.split('.').at(-1) ?? ''] ?? t.refusals[code];
}

/** What a system asks beyond the policy; empty when it asks nothing. */
export function requirementsText(requirements: Requirements, { home }: Texts): string {
  return (['minLength', 'minGroups', 'maxAgeDays'] as const)
    .flatMap((field) => (requirements[field] ? home[field](requirements[field]) : []))
    .join(' · ');
}
