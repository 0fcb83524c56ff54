import { asOwner, type Context } from '@passledger/ledger';
import { Bus } from './bus';
import type { MessageType } from './message';
import { maySend } from './senders';

/** Whom a door has recognised, and all that the door can do for them. */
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

  /** Once a link or a session has shown whose account it is. */
  asOwner(accountName: string): BusCaller {
    return new BusCaller(this.bus, asOwner(this.context, accountName));
  }
}
