import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  accounts,
  startOfDay,
  streamOf,
  type Actor,
  type Instant,
  type OnBehalfOf,
} from '@passledger/domain';
import {
  keyBefore,
  pageOf,
  type Page,
  type PageRequest,
  type ResetKind,
  type ResetProof,
} from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

export interface Reset {
  readonly eventId: string;
  readonly occurredAt: Instant;
  readonly accountName: string;
  readonly kind: ResetKind;
  readonly proof: ResetProof;
  readonly conductedBy: string;
  readonly conductedByKind: Actor['kind'];
  readonly onBehalfOf: string | null;
}

export interface ResetFilter {
  readonly account?: string;
  readonly operator?: string;
  readonly kind?: ResetKind;
  readonly proof?: string;
  /** A time, or a date in `timeZone`. */
  readonly from?: string;
  /** A time, which is left out, or a date, which is taken in. */
  readonly to?: string;
  /** The default is UTC. */
  readonly timeZone?: string;
  readonly order?: 'oldest' | 'newest';
}

type Row = Omit<Reset, 'proof'> & { position: number; proof: string };

@SentBy('auditor')
export class ListResets extends PassledgerQuery<ResetFilter & PageRequest, Page<Reset>> {}

@QueryHandler(ListResets)
export class ListResetsHandler extends ReadModelHandler<ListResets> {
  async execute({ input: filter }: ListResets): Promise<Page<Reset>> {
    const { account = null, operator = null, kind = null, proof = null, limit } = filter;
    const { timeZone = 'UTC' } = filter;
    const from = startOfDay(filter.from, timeZone) ?? null;
    const to = startOfDay(filter.to, timeZone, 1) ?? null;
    const [time = '', position = ''] = keyBefore(filter, /^\S+ \d+$/).split(' ');
    const [beyond, direction] = filter.order === 'newest' ? ['<', 'DESC'] : ['>', 'ASC'];
    const conditions = [
      'TRUE',
      account && 'account = @account',
      operator && 'conducted_by = @operator',
      kind && 'kind = @kind',
      proof && `proof ->> 'type' = @proof`,
      from && 'occurred_at >= @from',
      to && 'occurred_at < @to',
      time && `(occurred_at, position) ${beyond} (@time, @position)`,
    ].filter(Boolean);

    const rows = await this.projector.read((tables) =>
      tables.all<Row>(
        `SELECT position, event_id AS eventId, occurred_at AS occurredAt, account AS accountName, kind,
                proof, conducted_by AS conductedBy, conducted_by_kind AS conductedByKind,
                on_behalf_of AS onBehalfOf
         FROM resets WHERE ${conditions.join(' AND ')}
         ORDER BY occurred_at ${direction}, position ${direction} LIMIT @limit + 1`,
        { account, operator, kind, proof, from, to, time, position: Number(position), limit },
      ),
    );
    const { items, next } = pageOf(rows, limit, (row) => `${row.occurredAt} ${row.position}`);
    return { items: await Promise.all(items.map((row) => this.toReset(row))), next };
  }

  private async toReset({ position, ...row }: Row): Promise<Reset> {
    const reset = { ...row, proof: JSON.parse(row.proof) as ResetProof };
    if (row.onBehalfOf === null) return reset;
    const operator = JSON.parse(row.onBehalfOf) as OnBehalfOf;
    if ('accountName' in operator) return { ...reset, onBehalfOf: operator.accountName };
    const stream = streamOf(accounts, row.accountName);
    const note = await this.ledger.secrets.find('note', stream, operator.noteId);
    return { ...reset, onBehalfOf: note?.text ?? null };
  }
}
