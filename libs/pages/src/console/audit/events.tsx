import { Controller, Inject } from '@nestjs/common';
import { describeEvent } from '@passledger/audit';
import { EVENT_VERSIONS, type DomainEvent, type Instant, type Recorded } from '@passledger/domain';
import { EventsQuery, HTTP_SETTINGS, validated, type HttpSettings } from '@passledger/http';
import type { Page } from '@passledger/projections';
import { ListEvents } from '@passledger/queries';
import type { VNode } from 'preact';
import type { Answer } from '../../answer';
import { Card } from '../../components/messages';
import { When } from '../../components/when';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import {
  ChoiceFilter,
  choicesOf,
  Filters,
  listing,
  nothingFound,
  PeriodFilters,
  periodFiltersIn,
  TextFilter,
} from '../components/filters';
import { NextPage, pageIn, StreamName, Table } from '../components/table';
import { ConsolePage } from '../console-page';
import { AUDIT_LINKS } from '../sections';

const FILTERS = ['type', 'actor', 'from', 'to'];
const TYPES = choicesOf(Object.keys(EVENT_VERSIONS).sort());

@Controller('console/events')
export class EventPages {
  constructor(@Inject(HTTP_SETTINGS) private readonly settings: HttpSettings) {}

  @PageRoute('GET', '', ListEvents)
  list(@Call() { caller, form: query }: Call): Promise<Answer> {
    const filters = periodFiltersIn(query, FILTERS, this.settings.timeZone);
    return listing(
      () => caller.send(ListEvents, validated(EventsQuery, { ...filters, ...pageIn(query) })),
      (page) => <EventsPage {...page} />,
    );
  }
}

function EventsPage({ items, next }: Page<Recorded>): VNode {
  const { time } = useVisit();
  return (
    <ConsolePage title="Events" related={AUDIT_LINKS}>
      <Card>
        <Filters path="/console/events">
          <ChoiceFilter name="type" label="Type" options={TYPES} />
          <TextFilter name="actor" label="Actor" />
          <PeriodFilters />
        </Filters>
        <Table
          caption="Events, oldest first"
          columns={['Time', 'Type', 'About', 'What happened']}
          empty={nothingFound(next)}
          rows={items.map((event) => [
            <When at={event.occurredAt} />,
            event.type,
            <StreamName stream={event.stream} />,
            <span class="sentence">{inWords(event, time)}</span>,
          ])}
        />
        <NextPage path="/console/events" next={next} filters={FILTERS} />
      </Card>
    </ConsolePage>
  );
}

/** Events are listed as stored, so a damaged one may have any shape. */
function inWords(event: Recorded, time: (at: Instant) => string): string {
  try {
    return describeEvent(event as Recorded<DomainEvent>, time);
  } catch {
    return 'This event cannot be read.';
  }
}
