import { accounts } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';

export async function requireAccounts(
  ledger: Ledger,
  accountNames: readonly string[],
): Promise<void> {
  for (const accountName of accountNames) {
    if ((await ledger.load(accounts, accountName)).state.status === 'open') continue;
    const detail = `There is no account ${accountName}.`;
    throw new Refused({ code: 'invalid-request', detail, field: 'members' });
  }
}
