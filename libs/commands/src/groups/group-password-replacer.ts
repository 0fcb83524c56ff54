import { Injectable } from '@nestjs/common';
import {
  expiryOf,
  groups,
  passed,
  replaceGroupPassword,
  type Replacement,
} from '@passledger/domain';
import { KeyedMutex, Ledger, serviceContext, type Context } from '@passledger/ledger';
import { owedReplacement, Projector } from '@passledger/projections';
import { PasswordGenerator } from '../credentials/password-generator';

/** Gives a group a newly generated password (clause 20b). */
@Injectable()
export class GroupPasswordReplacer {
  private readonly mutex = new KeyedMutex();

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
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

  /** Calls for one group take turns, so that two consumers do not both hash a new password. */
  replaceIfDue(name: string): Promise<void> {
    return this.mutex.take(name, async () => {
      const why = await this.dueReplacement(name);
      if (why) await this.replace(serviceContext(), name, why);
    });
  }

  private async dueReplacement(name: string): Promise<Replacement | undefined> {
    const { state: group, now } = await this.ledger.load(groups, name);
    if (group.status !== 'open' || !group.password) return undefined;
    const formerHashId = group.password.hashId;
    const owed = await this.projector.read((tables) => owedReplacement(tables, name, now));
    if (owed?.reason === 'member-erased' || owed?.reason === 'member-ended') {
      return { reason: owed.reason, accountName: owed.accountName };
    }
    if (owed) return { reason: owed.reason, formerHashId };
    const expiresAt = expiryOf(group.password, await this.ledger.policies.history());
    return passed(expiresAt, now) ? { reason: 'expired', formerHashId } : undefined;
  }
}
