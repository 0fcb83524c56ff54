import { accounts, later, streamOf, type Instant } from '@passledger/domain';
import type { Bytes } from '../export/lines';
import { readVerified } from '../export/read-verified';
import type { ReadOptions } from '../export/verify';
import { UnreadableInputError } from '../unreadable-input';
import { countLoss, type Losses } from './contents';
import type { AnnexPeriod, AnnexRow } from './format';
import { readAnnex } from './verify';

/** One caller's reads that name no account, such as wide searches and annexes. */
export interface WideReads {
  readonly caller: string;
  readonly request: string | null;
  readonly count: number;
  readonly lastAt: Instant;
}

/** Who read an account's details or notes, and what could keep a read from showing. */
export interface Reads extends AnnexPeriod, Readonly<Losses> {
  readonly items: readonly AnnexRow[];
  readonly wide: readonly WideReads[];
  readonly accessFrom: Instant;
  /** The rows about an erased account are gone. */
  readonly erased: boolean;
}

/** Picks one account's reads out of the rows of the access record, from the service or an annex. */
export class ReadsCollector {
  private readonly items: AnnexRow[] = [];
  private readonly wide = new Map<string, WideReads>();
  private readonly losses: Losses = { lostRows: 0, lostPages: 0 };

  constructor(
    private readonly accountName: string,
    private readonly period: AnnexPeriod,
  ) {}

  add(row: AnnexRow): void {
    const { from, to } = this.period;
    const isInPeriod = row.occurredAt >= (from ?? '') && (to === null || row.occurredAt < to);
    // An unreadable page has no time of its own, so it may belong to any period.
    if (row.action === 'loss' && (isInPeriod || row.lost === undefined))
      countLoss(this.losses, row);
    if (row.action !== 'read' || !isInPeriod) return;
    if (row.accountName === this.accountName) this.items.push(row);
    else if (row.accountName === null && row.result === 'ok') this.addWide(row);
  }

  result(record: Pick<Reads, 'accessFrom' | 'erased'>): Reads {
    const wide = [...this.wide.values()];
    return { items: this.items, wide, ...this.period, ...record, ...this.losses };
  }

  private addWide({ caller, request, occurredAt }: AnnexRow): void {
    const key = JSON.stringify([caller, request]);
    const { count = 0, lastAt = '' } = this.wide.get(key) ?? {};
    const tally = { count: count + 1, lastAt: later(lastAt, occurredAt) };
    this.wide.set(key, { caller, request: request ?? null, ...tally });
  }
}

/** Answers from an export and its annex, which must both verify. */
export async function readsInAnnex(
  files: { readonly log: Bytes; readonly annex: Bytes },
  accountName: string,
  { publicKey, ...asked }: AnnexPeriod & Pick<ReadOptions, 'publicKey'>,
): Promise<Reads> {
  const stream = streamOf(accounts, accountName);
  const account = { known: false, erased: false };
  const verification = await readVerified(files.log, {
    publicKey,
    onEvent(event) {
      if (event.stream !== stream) return;
      account.known = true;
      account.erased ||= event.type === 'AccountErased';
    },
  });
  if (!account.known) throw new UnreadableInputError(`The export has no account ${accountName}.`);

  const collector = new ReadsCollector(accountName, asked);
  const held = await readAnnex(files.annex, verification, (entry) => {
    if ('access' in entry) collector.add(entry.access);
    if ('erasure' in entry) account.erased ||= entry.erasure.accountName === accountName;
  });
  // The answer names the period that it really covers, which may be less than was asked for.
  const from = later(asked.from ?? '', held.from ?? '') || null;
  const [to = held.madeAt] = [asked.to, held.to, held.madeAt].filter((end) => end !== null).sort();
  if (from !== null && from > to) {
    throw new UnreadableInputError('The annex holds nothing of that period.');
  }
  return { ...collector.result({ accessFrom: held.accessFrom, erased: account.erased }), from, to };
}
