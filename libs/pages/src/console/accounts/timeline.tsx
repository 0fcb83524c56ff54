import { Controller, Param } from '@nestjs/common';
import { describeEvent } from '@passledger/audit';
import { noteIdsOf } from '@passledger/domain';
import {
  Caller,
  Field,
  inQuery,
  NamePath,
  OPTIONAL,
  validated,
  wholeNumber,
} from '@passledger/http';
import { Refused } from '@passledger/ledger';
import { GetAccount, GetNote, GetTimelinePage, type Timeline } from '@passledger/queries';
import type { VNode } from 'preact';
import type { Answer } from '../../answer';
import { Card } from '../../components/messages';
import { When } from '../../components/when';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { ConsolePage } from '../console-page';
import { accountPath } from '../sections';
import { AccountFacts } from './account-facts';
import { backTo, accountLinks } from './account-parts';

class TimelineQuery {
  @Field(inQuery(wholeNumber), OPTIONAL) revision?: number;
}

/** Holds the notes of each event, by the event's id. */
type Notes = ReadonlyMap<string, readonly string[]>;

@Controller('console/accounts/:name/timeline')
export class TimelinePages {
  @PageRoute('GET', '', GetTimelinePage)
  async show(@Call() { caller, form: query }: Call, @Param() { name }: NamePath): Promise<Answer> {
    const { revision } = validated(TimelineQuery, { revision: query.text('revision') });
    const timeline = await caller.send(GetTimelinePage, { accountName: name, revision });
    const notes = new Map<string, string[]>();
    for (const event of caller.may(GetNote) ? timeline.events : []) {
      notes.set(
        event.id,
        await Promise.all(noteIdsOf(event).map((id) => this.note(caller, name, id))),
      );
    }
    const { erased } = await caller.send(GetAccount, { accountName: name });
    return { view: <TimelinePage {...timeline} notes={notes} erased={erased} /> };
  }

  private async note(caller: Caller, accountName: string, noteId: string): Promise<string> {
    try {
      return (await caller.send(GetNote, { accountName, noteId })).text;
    } catch (error) {
      if (error instanceof Refused) return 'The note has been erased.';
      throw error;
    }
  }
}

function TimelinePage({
  events,
  chosen,
  accountView,
  lastRevision,
  notes,
  erased,
}: Timeline & { notes: Notes; erased: boolean }): VNode {
  const { href, time } = useVisit();
  const { accountName } = accountView;
  const path = accountPath(accountName);
  const at = (revision: number): string => href(`${path}/timeline?revision=${revision}`);
  const [newest, oldest] = [events[0]?.revision ?? 0, events.at(-1)?.revision ?? 0];
  return (
    <ConsolePage
      title={`Timeline of ${accountName}`}
      back={backTo(accountName)}
      related={accountLinks({ accountName, erased })}
    >
      <div class="columns">
        <div>
          <Card title={`State after revision ${chosen.revision}`}>
            <p class="hint">
              {chosen.type}, {time(chosen.occurredAt)}
            </p>
            <AccountFacts accountView={accountView} />
          </Card>
        </div>
        <Card title="Events, newest first">
          <p class="hint">Choose an event to see the account as it stood just after it.</p>
          <ol class="rows">
            {events.map((event) => (
              <li aria-current={event.id === chosen.id ? 'true' : undefined}>
                <span class="hint">
                  <a href={at(event.revision)}>Revision {event.revision}</a> ·{' '}
                  <When at={event.occurredAt} />
                </span>
                {describeEvent(event, time)}
                {notes.get(event.id)?.map((note) => (
                  <blockquote class="as-typed">{note}</blockquote>
                ))}
              </li>
            ))}
          </ol>
          <p class="actions">
            {newest < lastRevision && <a href={at(newest + 1)}>Newer events</a>}
            {oldest > 0 && <a href={at(oldest - 1)}>Older events</a>}
          </p>
        </Card>
      </div>
    </ConsolePage>
  );
}
