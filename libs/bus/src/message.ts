import { Command, Query } from '@nestjs/cqrs';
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

/** So does every query. */
export abstract class PassledgerQuery<Input, Reply> extends Query<Reply> {
  constructor(
    readonly context: Context,
    readonly input: Input,
  ) {
    super();
  }
}

export type Message<Reply = unknown> =
  PassledgerCommand<object, Reply> | PassledgerQuery<object, Reply>;

export type MessageType<Input = never, Reply = unknown> = new (
  context: Context,
  input: Input,
) => Message<Reply>;
