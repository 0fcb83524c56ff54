import {
  accounts,
  canonicalName,
  liftLock,
  record,
  resetSecondFactorAsOperator,
} from '@passledger/domain';
import { StartError } from '@passledger/storage';
import { withInstallation, type InstallationSettings, type Surroundings } from './installation';
import { operatorContext } from './operator';

export interface LetBackIn {
  readonly accountName: string;
  readonly factorsRemoved: boolean;
  /** On the password or the answers. A lock on codes goes with the factors. */
  readonly lockLifted: boolean;
}

/** For an administrator whom no other can help. It hands out nothing: they still need the password. */
export async function letBackIn(
  settings: InstallationSettings,
  name: string,
  surroundings?: Surroundings,
): Promise<LetBackIn> {
  const accountName = canonicalName(name);
  if (!accountName) throw new StartError('That is not an account name.');
  const context = operatorContext();
  return withInstallation(settings, surroundings, ({ ledger }) =>
    ledger.run(accounts, accountName, context, {
      decide(account, now) {
        const reset = resetSecondFactorAsOperator(account);
        const afterReset = reset.events.reduce(
          (state, event) =>
            accounts.evolve(state, { ...event, occurredAt: now, actor: context.actor }),
          account,
        );
        const events = [...reset.events, ...liftLock(afterReset, now).events];
        return events.length > 0 ? record(...events) : reset;
      },
      reply: (_, events) => ({
        accountName,
        factorsRemoved: events.some(({ type }) => type === 'SecondFactorReset'),
        lockLifted: events.some(({ type }) => type === 'LockLifted'),
      }),
    }),
  );
}
