import { Injectable } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { Verdict } from '@passledger/domain';
import { Counter, Registry } from 'prom-client';
import { PassledgerQuery, type Message } from './message';
import { refusalOf } from './refusal-of';
import { forbidden, isPermitted } from './senders';

/** The one way from a door to a handler, so that no door can forget what happens here. */
@Injectable()
export class Bus {
  private readonly outcomes: Counter;

  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    registry: Registry,
  ) {
    this.outcomes = new Counter({
      name: 'passledger_commands_total',
      help: 'Commands by outcome: ok, the result of a verification, or the code of a problem.',
      labelNames: ['command', 'outcome'],
      registers: [registry],
    });
  }

  async send<Reply>(message: Message<Reply>): Promise<Reply> {
    if (!isPermitted(message)) throw forbidden(message.constructor);
    if (message instanceof PassledgerQuery) return this.queries.execute(message);
    const command = message.constructor.name;
    try {
      const reply = await this.commands.execute(message);
      this.outcomes.inc({
        command,
        outcome: (reply as Partial<Verdict> | undefined)?.result ?? 'ok',
      });
      return reply;
    } catch (error) {
      this.outcomes.inc({ command, outcome: refusalOf(error)?.code ?? 'internal-error' });
      throw error;
    }
  }
}
