import { Injectable } from '@nestjs/common';
import { groups, replaceGroupPassword, type Replacement } from '@passledger/domain';
import { Ledger, type Context } from '@passledger/ledger';
import { PasswordGenerator } from '../credentials/password-generator';
/** Clause 20b, whoever or whatever calls for it. */
@Injectable()
export class GroupPasswordReplacer {
  constructor(
    private readonly ledger: Ledger,
    private readonly generator: PasswordGenerator,
  ) {}

  async replace(context: Context, name: string, why: Replacement): Promise<undefined> {
    const policy = await this.ledger.policies.inForce();
    const { ids, drafts } = this.generator.forGroup(context, policy.policy);
    return this.ledger.run(groups, name, context, {
      pendingSecrets: drafts,
      decide: (group, now) => replaceGroupPassword(group, { ...why, ...ids }, policy, now),
    });
  }
}
