import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import type { Instant, SignalType } from '@passledger/domain';
import {
  signalsAfter,
  type ListedSignal,
  type Page,
  type PageRequest,
} from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';
import { systemLimitOf } from './system-limit';

/** Oldest first. A narrow filter can give a short page, or an empty one, that has a next. */
@SentBy('subscriber')
export class ListSignals extends PassledgerQuery<
  PageRequest & { types?: readonly SignalType[]; since?: Instant },
  Page<ListedSignal>
> {}

@QueryHandler(ListSignals)
export class ListSignalsHandler extends ReadModelHandler<ListSignals> {
  async execute({ context, input }: ListSignals): Promise<Page<ListedSignal>> {
    const system = await systemLimitOf(this.ledger, context.actor);
    const { items, cursor, hasMore } = await this.projector.read((tables) =>
      signalsAfter(tables, input.cursor, { ...input, system }),
    );
    return { items, next: hasMore ? cursor : null };
  }
}
