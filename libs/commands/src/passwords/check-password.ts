import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, type Violation } from '@passledger/domain';
import { Ledger, retryIfStale } from '@passledger/ledger';
import type { Owner } from '@passledger/password-rules';
import { PasswordStandard } from '../credentials/password-standard';

export interface PasswordCheck {
  readonly acceptable: boolean;
  readonly violations: readonly Violation[];
  /** The requirements that it was held to. */
  readonly minLength: number;
  readonly minGroups: number;
}

/** Never consults the history, which would make it a way to test old passwords. */
@SentBy('verifier', 'owner')
export class CheckPassword extends PassledgerQuery<
  {
    password: string;
    accountName?: string;
    /** Skips the rules on the owner's names and facts, for a caller who must not learn those. */
    impersonal?: boolean;
  },
  PasswordCheck
> {}

@QueryHandler(CheckPassword)
export class CheckPasswordHandler implements IQueryHandler<CheckPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly passwordStandard: PasswordStandard,
  ) {}

  execute({ input: { password, accountName, impersonal } }: CheckPassword): Promise<PasswordCheck> {
    return retryIfStale(async () => {
      let { policy } = await this.ledger.policies.inForce();
      let owner: Owner = { accountName };
      const account = accountName && (await this.ledger.load(accounts, accountName)).state;
      if (account && account.status === 'open') {
        policy = await this.passwordStandard.policyFor(account, policy);
        if (!impersonal) owner = await this.passwordStandard.ownerOf(account);
      }
      const violations = await this.passwordStandard.violations(password, policy, owner);
      const { minLength, minGroups } = policy;
      return { acceptable: violations.length === 0, violations, minLength, minGroups };
    });
  }
}
