import { DAY } from '@passledger/domain';
import { moment } from '../../words';
import { timeOf, type AuditEvent } from '../audit-event';
import { done, MAX_DELAY, neglected } from '../background-work';
import { daysAfter, expiryOf } from '../deadlines';
import { mailed, toOwner } from '../mailed';
import type { ReplayState } from '../state';
import { shutAt, type AccountState } from '../state/account';
import { BEAR_ON_REMINDERS, type ChosenPassword } from '../state/password';
import { blame, breach, must, type BlamedFinding, type Statement } from '../statement';

function wasGiven({ reminded }: ChosenPassword, deadline: number, days: number): boolean {
  return reminded !== undefined && timeOf(reminded.expiresAt) === deadline && reminded.days <= days;
}

function deadlineIn(system: string, { at }: ChosenPassword, state: ReplayState): number {
  return at === null ? Infinity : daysAfter(at, state.systems.get(system)?.requirements.maxAgeDays);
}

export const remindersInTime: Statement = {
  id: 'reminder-in-time',
  clause: '25',
  says: 'A reminder names a real deadline, comes once on each of its days, and goes only to someone who can act on it.',
  on: {
    ExpiryReminderDue(event, state) {
      const account = state.of(event);
      const { chosen, systems = [] } = account;
      if (!chosen) return undefined;
      const { days, system, policyVersion } = event.data;
      const { reminderDays } = state.policyOf(event);
      const deadline = timeOf(event.data.expiresAt);
      if (chosen.demanded || (state.release >= 2 && shutAt(account) <= event.at))
        return breach('The owner could not act on it.');

      // The service reads the systems once for a whole round of reminders.
      const isReal =
        system === undefined
          ? deadline === expiryOf(chosen, state, policyVersion)
          : systems.some(({ name }) => name === system) &&
            (deadline === deadlineIn(system, chosen, state) ||
              event.at <= (state.systems.get(system)?.at ?? 0) + MAX_DELAY);
      if (!isReal) return breach(`The password did not end at ${moment(deadline)}.`);
      if (wasGiven(chosen, deadline, days)) return breach('It had been given before.');
      return must(
        reminderDays.includes(days) && deadline - days * DAY <= event.at && event.at < deadline,
        `No ${days}-day reminder was due.`,
      );
    },
  },
};

interface Window {
  readonly deadline: number;
  readonly days: number;
  readonly opens: number;
  /** When the next reminder takes this one's place. */
  readonly closes: number;
}

/** When each reminder is owed under one policy version, while the account stays as it now is. */
function* windowsOf(
  account: AccountState,
  chosen: ChosenPassword,
  state: ReplayState,
  version: number,
): Iterable<Window> {
  const [inForce, next] = state.policies.slice(version - 1, version + 1);
  const since = timeOf(chosen.since.occurredAt);
  const until = Math.min(next?.at ?? Infinity, shutAt(account));
  if (!inForce || until <= since) return;
  const own = expiryOf(chosen, state, version);
  const systems = state.release >= 2 ? (account.systems ?? []).map(({ name }) => name) : [];
  const sooner = systems.map((name) => deadlineIn(name, chosen, state)).filter((end) => end < own);
  const reminderDays = inForce.policy.reminderDays.toSorted((a, b) => b - a);
  let from = Math.max(
    since,
    inForce.at,
    sooner.length > 0 ? state.secondReleaseAt : 0,
    ...systems.map((name) => state.systems.get(name)?.at ?? 0),
  );

  for (const deadline of [...sooner.sort((a, b) => a - b), own]) {
    for (const [index, days] of reminderDays.entries()) {
      const opens = Math.max(from, deadline - days * DAY);
      const closes = Math.min(deadline - (reminderDays[index + 1] ?? 0) * DAY, until);
      if (opens < closes && !wasGiven(chosen, deadline, days))
        yield { deadline, days, opens, closes };
    }
    from = Math.max(from, deadline);
  }
}

/** Judges the time up to an event, or the end of the log, with at most one finding. */
function owedUntil(
  account: AccountState,
  state: ReplayState,
  until: number,
  given?: AuditEvent<'ExpiryReminderDue'>['data'],
): BlamedFinding | undefined {
  const { chosen } = account;
  if (!chosen || chosen.demanded) return undefined;
  const windows = state.policies.flatMap((_, index) => [
    ...windowsOf(account, chosen, state, index + 1),
  ]);
  const findings = windows.flatMap((window) => {
    const { deadline, days, opens } = window;
    const closes = Math.min(window.closes, until);
    const what = `The ${days}-day reminder for ${moment(deadline)}`;
    if (given?.days === days && timeOf(given.expiresAt) === deadline)
      return [blame(chosen.since, done(what, chosen.since, opens, until))];
    return closes - opens >= MAX_DELAY ? [neglected(what, chosen.since, opens, closes, state)] : [];
  });
  return findings.find(({ outcome }) => outcome === 'breach') ?? findings[0];
}

const END_REMINDERS: ReadonlySet<AuditEvent['type']> = new Set([
  'PasswordChanged',
  'AssistedResetPerformed',
  'PasswordChangeDemanded',
  'CompromiseReported',
  'AccountErased',
]);

export const remindersFallDue: Statement = {
  id: 'reminder-falls-due',
  clause: '25',
  says: "The owner is reminded on the policy's days before the earliest date on which the password stops opening anything, a system's shorter life included.",
  onAny(event, state) {
    if (!BEAR_ON_REMINDERS.has(event.type) && !END_REMINDERS.has(event.type)) return undefined;
    const given = event.type === 'ExpiryReminderDue' ? event.data : undefined;
    return owedUntil(state.of(event), state, event.at, given);
  },
  *atEnd(state, end) {
    for (const account of state.accounts()) yield owedUntil(account, state, end);
  },
};

export const remindersMailed = mailed({
  id: 'reminder-mailed',
  clause: '25',
  says: 'Each reminder, and each notice that an imported password falls short, is mailed.',
  notifications: {
    'expiry-reminder': { ExpiryReminderDue: toOwner },
    'import-notice': { ImportedPasswordFellShort: toOwner },
  },
});
