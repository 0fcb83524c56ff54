import { accounts, canonicalName, letBackInAsOperator } from '@passledger/domain';
import { StartError } from '@passledger/storage';
import { withInstallation, type InstallationSettings, type Overrides } from './installation';
import { operatorContext } from './operator';

export interface LetBackIn {
  readonly accountName: string;
  readonly factorsRemoved: boolean;
  /** A lock on the password or the answers. A lock on codes ends when the factors are removed. */
  readonly lockLifted: boolean;
}

/** Removes the second factors and locks of a locked-out administrator. The password stays. */
export async function letBackIn(
  settings: InstallationSettings,
  name: string,
  overrides?: Overrides,
): Promise<LetBackIn> {
  const accountName = canonicalName(name);
  if (!accountName) throw new StartError('That is not an account name.');
  return withInstallation(settings, overrides, ({ ledger }) =>
    ledger.run(accounts, accountName, operatorContext(), {
      decide: letBackInAsOperator,
      reply: (_, events) => ({
        accountName,
        factorsRemoved: events.some(({ type }) => type === 'SecondFactorReset'),
        lockLifted: events.some(({ type }) => type === 'LockLifted'),
      }),
    }),
  );
}
