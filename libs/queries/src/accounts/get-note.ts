import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, AccessRecorded, SentBy } from '@passledger/bus';
import { accounts, streamOf } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';

/** An operator's free text, which the log knows only by its id. */
@SentBy('auditor', 'security')
@AccessRecorded('read')
export class GetNote extends PassledgerQuery<
  { accountName: string; noteId: string },
  { text: string }
> {}

@QueryHandler(GetNote)
export class GetNoteHandler implements IQueryHandler<GetNote> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { accountName, noteId } }: GetNote): Promise<{ text: string }> {
    const note =
      /^[0-9a-f]{32}$/.test(noteId) &&
      (await this.ledger.secrets.find('note', streamOf(accounts, accountName), noteId));
    if (note) return note;
    throw new Refused({ code: 'not-found', detail: 'There is no such note, or it was erased.' });
  }
}
