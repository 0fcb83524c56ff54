import { Command, Query } from '@nestjs/cqrs';
import type { Context } from '@passledger/ledger';

/** Every command and query carries its caller and its input. Names in `input` are canonical. */
export abstract class PassledgerCommand<Input, Reply = undefined> extends Command<Reply> {
  constructor(
    readonly context: Context,
    readonly input: Input,
  ) {
    super();
  }
}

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
