import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { groups, replaceGroupPassword, type Replacement } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';
import { Generator } from '../passwords/generator';

/** Also how a member is removed: the two happen together. */
export class ReplaceGroupPassword extends PassledgerCommand<{ name: string } & Replacement> {}

@CommandHandler(ReplaceGroupPassword)
export class ReplaceGroupPasswordHandler implements ICommandHandler<ReplaceGroupPassword> {
  constructor(
    private readonly ledger: Ledger,
    private readonly generator: Generator,
  ) {}

  async execute({ context, input }: ReplaceGroupPassword): Promise<undefined> {
    const policy = await this.ledger.policies.inForce();
    const { ids, drafts } = this.generator.forGroup(policy.policy);
    return this.ledger.run(groups, input.name, context, {
      drafts,
      decide: (group, now) => replaceGroupPassword(group, { ...input, ...ids }, policy, now),
    });
  }
}
