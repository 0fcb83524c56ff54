import { setImmediate } from 'node:timers/promises';
import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, canonicalName } from '@passledger/domain';
import { DamagedStreamError, Refused } from '@passledger/ledger';
import { ownersOfAddress } from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';
import { entriesIn, type PastedEntry } from './pasted-entries';

/**
 * `ambiguous`: several accounts have the address, or an account's name stands where a person's name
 * would, beside another's address. `closed`: the account has been erased.
 */
export const LINE_OUTCOMES = [
  'found',
  'malformed',
  'not-found',
  'ambiguous',
  'closed',
  'damaged',
] as const;

export interface ResolvedLine {
  /** From 1. Blank lines are counted, and get no item. */
  readonly line: number;
  readonly text: string;
  readonly outcome: (typeof LINE_OUTCOMES)[number];
  readonly accountName: string | null;
}

type Found = Pick<ResolvedLine, 'outcome' | 'accountName'>;

const MAX_ENTRIES = 1000;

/**
 * Turns pasted account names and mail addresses into accounts. A bad entry stops no other. With
 * `split`, each entry of a line gets an item. Without it, a line of several entries is malformed.
 */
@SentBy('security')
export class ResolveAccounts extends PassledgerQuery<
  { lines: readonly string[]; split?: boolean },
  ResolvedLine[]
> {}

@QueryHandler(ResolveAccounts)
export class ResolveAccountsHandler extends ReadModelHandler<ResolveAccounts> {
  async execute({ input: { lines, split } }: ResolveAccounts): Promise<ResolvedLine[]> {
    const rows = lines.map((text, index) => ({ line: index + 1, text, entries: entriesIn(text) }));
    if (split && rows.flatMap(({ entries }) => entries).length > MAX_ENTRIES) {
      const detail = 'Give from 1 to 1,000 account names or addresses.';
      throw new Refused({ code: 'invalid-request', detail });
    }
    const resolved: ResolvedLine[] = [];
    for (const { line, text, entries } of rows) {
      if (text.trim() === '') continue;
      const items = split || entries.length === 1 ? await this.resolveAll(entries) : [];
      const [only, other] = items;
      if (split) resolved.push(...items.map((item) => ({ line, ...item })));
      else if (only && !other) resolved.push({ line, ...only, text });
      else resolved.push({ line, text, outcome: 'malformed', accountName: null });
    }
    return resolved;
  }

  private async resolveAll(entries: readonly PastedEntry[]): Promise<Omit<ResolvedLine, 'line'>[]> {
    const items: Omit<ResolvedLine, 'line'>[] = [];
    for (const { text, wanted, nameWords } of entries) {
      const found = await this.find(wanted);
      // In `u1 Jo <jo@example.edu>`, acting on u1 and passing over it could both be wrong.
      for (const word of new Set(nameWords)) {
        const { accountName } = await this.find(word);
        if (accountName && accountName !== found.accountName)
          items.push({ text: word, outcome: 'ambiguous', accountName: null });
      }
      items.push({ text, ...found });
    }
    return items;
  }

  private async find(text: string): Promise<Found> {
    await setImmediate();
    try {
      return { accountName: null, ...(await this.resolve(text)) };
    } catch (error) {
      if (!(error instanceof DamagedStreamError)) throw error;
      return { outcome: 'damaged', accountName: null };
    }
  }

  private async resolve(
    text: string,
  ): Promise<Pick<ResolvedLine, 'outcome'> & { accountName?: string }> {
    const name = canonicalName(text);
    const status = name && (await this.ledger.load(accounts, name)).state.status;
    if (status === 'open') return { outcome: 'found', accountName: name };
    if (/^[^\s@]+@[^\s@]+$/.test(text)) {
      const { projector, ledger } = this;
      const [owner, other] = await ownersOfAddress({ projector, keyring: ledger.keyring }, text);
      if (other) return { outcome: 'ambiguous' };
      if (owner) return { outcome: 'found', accountName: owner };
    } else if (!name) return { outcome: 'malformed' };
    return { outcome: status === 'erased' ? 'closed' : 'not-found' };
  }
}
