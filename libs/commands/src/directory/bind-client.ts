import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, AccessRecorded, SentBy } from '@passledger/bus';
import type { Verdict } from '@passledger/domain';
import { ApiKeys } from '../clients/api-keys';
import { holderOf } from './recognise-client';

@SentBy('anyone')
@AccessRecorded('sign-in')
export class BindClient extends PassledgerCommand<{ clientId: string; key: string }, Verdict> {}

@CommandHandler(BindClient)
export class BindClientHandler implements ICommandHandler<BindClient> {
  constructor(private readonly keys: ApiKeys) {}

  async execute({ context, input }: BindClient): Promise<Verdict> {
    const actor = await holderOf(this.keys, input.key, context);
    return { result: actor?.id === input.clientId ? 'ok' : 'invalid' };
  }
}
