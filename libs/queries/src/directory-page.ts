import type { Aggregate, Fact } from '@passledger/domain';
import { DamagedStreamError, type Ledger, type Loaded } from '@passledger/ledger';
import {
  idsOf,
  keyBefore,
  pageOf,
  type Page,
  type PageRequest,
  type Projector,
} from '@passledger/projections';

/** A page of clients, systems, groups or webhooks, each read from its own stream. */
export async function directoryPage<State, Event extends Fact, Item>(
  { ledger, projector }: { ledger: Ledger; projector: Projector },
  aggregate: Aggregate<State, Event>,
  page: PageRequest,
  toItem: (loaded: Loaded<State>) => Item | undefined | Promise<Item | undefined>,
): Promise<Page<Item>> {
  const after = keyBefore(page);
  const ids = await projector.read((tables) => idsOf(tables, aggregate, after, page.limit + 1));
  const { items: shown, next } = pageOf(ids, page.limit, (id) => id);
  const items: Item[] = [];
  for (const id of shown) {
    try {
      const item = await toItem(await ledger.load(aggregate, id));
      if (item !== undefined) items.push(item);
    } catch (error) {
      // Its alarm has been raised, and the others must stay manageable.
      if (!(error instanceof DamagedStreamError)) throw error;
    }
  }
  return { items, next };
}
