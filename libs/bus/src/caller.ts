import { asOwner, type Context } from '@passledger/ledger';
import { Bus } from './bus';
import type { MessageType } from './message';
import { maySend } from './senders';

/** Sends messages on behalf of the caller that a door has authenticated. */
export class BusCaller {
  constructor(
    private readonly bus: Bus,
    readonly context: Context,
  ) {}

  send<Input, Reply>(type: MessageType<Input, Reply>, input: NoInfer<Input>): Promise<Reply> {
    return this.bus.send(new type(this.context, input));
  }

  may(type: MessageType): boolean {
    return maySend(this.context.actor, type);
  }

  /** Acts as the account's owner. Call it only after a link or a session has proved who that is. */
  asOwner(accountName: string): BusCaller {
    return new BusCaller(this.bus, asOwner(this.context, accountName));
  }
}
