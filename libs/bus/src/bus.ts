import { Injectable } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { AccessRecord } from '@passledger/access-record';
import type { Verdict } from '@passledger/domain';
import { Ledger, type Context } from '@passledger/ledger';
import { Registry, type Counter } from 'prom-client';
import { AccessRecorder, type Outcome } from './access-recorder';
import { commandCounter } from './command-metrics';
import { PassledgerQuery, type Message } from './message';
import { refusalOf } from './refusal-of';
import { forbidden, isPermitted } from './senders';

/** Every door sends through this, so none can skip authorisation, metrics or the access record. */
@Injectable()
export class Bus {
  private readonly outcomes: Counter;
  private readonly recorder: AccessRecorder;

  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    registry: Registry,
    record: AccessRecord,
    ledger: Ledger,
  ) {
    this.recorder = new AccessRecorder(record, ledger.clock);
    this.outcomes = commandCounter(registry);
  }

  async send<Reply>(message: Message<Reply>): Promise<Reply> {
    const { constructor: type, context, input } = message;
    if (!isPermitted(message)) {
      this.noteForbidden(type, context, input);
      throw forbidden(type);
    }
    // The context is reused within a request, so clear what an earlier command noted in it.
    if (!(message instanceof PassledgerQuery))
      Object.assign(context.noted, {
        accountName: undefined,
        result: undefined,
        password: undefined,
      });
    try {
      const reply = await (message instanceof PassledgerQuery
        ? this.queries.execute(message)
        : this.commands.execute(message));
      const result = (reply as Partial<Verdict> | undefined)?.result ?? 'ok';
      this.recordOutcome(message, { result, failed: false, reply });
      return reply;
    } catch (error) {
      this.recordOutcome(message, {
        result: refusalOf(error)?.code ?? 'internal-error',
        failed: true,
      });
      throw error;
    }
  }

  /** Records a refusal that a door made before it had built the message. */
  noteForbidden(type: { readonly name: string }, context: Context, input: object = {}): void {
    this.recorder.note({ type, context, input }, { result: 'forbidden', failed: true });
  }

  private recordOutcome(message: Message, outcome: Outcome): void {
    const { constructor: type, context, input } = message;
    const isCommand = !(message instanceof PassledgerQuery);
    if (isCommand) this.outcomes.inc({ command: type.name, outcome: outcome.result });
    this.recorder.note({ type, isCommand, context, input }, outcome);
  }
}
