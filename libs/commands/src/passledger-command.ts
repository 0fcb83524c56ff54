import { Command } from '@nestjs/cqrs';
import type { Context } from '@passledger/ledger';

/** Every command says who is asking, and what for. Names in `input` are already canonical. */
export abstract class PassledgerCommand<Input, Reply = undefined> extends Command<Reply> {
  constructor(
    readonly context: Context,
    readonly input: Input,
  ) {
    super();
  }
}
