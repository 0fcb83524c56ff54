import { setImmediate } from 'node:timers/promises';
import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, canonicalName, normalForm } from '@passledger/domain';
import { DamagedStreamError } from '@passledger/ledger';
import { ownersOfAddress } from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

/** `ambiguous`: several accounts have the address. `closed`: the account has been erased. */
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

/** Turns pasted account names and mail addresses into accounts. A bad line stops no other. */
@SentBy('security')
export class ResolveAccounts extends PassledgerQuery<
  { lines: readonly string[] },
  ResolvedLine[]
> {}

@QueryHandler(ResolveAccounts)
export class ResolveAccountsHandler extends ReadModelHandler<ResolveAccounts> {
  async execute({ input: { lines } }: ResolveAccounts): Promise<ResolvedLine[]> {
    const resolved: ResolvedLine[] = [];
    for (const [index, text] of lines.entries()) {
      if (text.trim() === '') continue;
      const result = await this.resolve(bare(text)).catch((error: unknown) => {
        if (!(error instanceof DamagedStreamError)) throw error;
        return { outcome: 'damaged' as const };
      });
      resolved.push({ line: index + 1, text, accountName: null, ...result });
      await setImmediate();
    }
    return resolved;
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

/** Without what a mail program or a spreadsheet puts around it: `"Ada" <ada@example.edu>;`. */
function bare(line: string): string {
  const text = normalForm(line, 'NFKC').trim().replace(/[,;]$/, '');
  const [, bracketed, quoted] = /^[^<>@]*<([^<>]*)>$|^"([^"]*)"$/.exec(text) ?? [];
  return (bracketed ?? quoted ?? text).trim();
}
