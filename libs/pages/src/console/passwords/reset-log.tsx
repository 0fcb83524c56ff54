import { Controller, Inject } from '@nestjs/common';
import {
  HTTP_SETTINGS,
  resetsAsCsv,
  ResetsCsvQuery,
  ResetsQuery,
  validated,
  type Form,
  type HttpSettings,
} from '@passledger/http';
import type { Page } from '@passledger/projections';
import { ListResets, type Reset } from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery, type Answer } from '../../answer';
import { Card } from '../../components/messages';
import { When } from '../../components/when';
import { Call, PageRoute } from '../../page-route';
import { textsIn, useVisit } from '../../visit';
import { ChoiceFilter, Filters, listing, PeriodFilters, TextFilter } from '../components/filters';
import { AccountLink, NextPage, pageIn, Table } from '../components/table';
import { Action, ConsolePage } from '../console-page';
import { KINDS, PROOFS } from '../labels';
import { AUDIT_LINKS } from '../sections';

const FILTERS = ['account', 'operator', 'kind', 'proof', 'from', 'to'];

/** Shows the reset log (clause 16). */
@Controller('console')
export class ResetLogPages {
  constructor(@Inject(HTTP_SETTINGS) private readonly settings: HttpSettings) {}

  @PageRoute('GET', 'resets', ListResets)
  list(@Call() { caller, form: query }: Call): Promise<Answer> {
    return listing(
      () =>
        caller.send(
          ListResets,
          validated(ResetsQuery, { ...this.filterIn(query), ...pageIn(query), order: 'newest' }),
        ),
      (page) => <ResetLogPage {...page} />,
    );
  }

  @PageRoute('GET', 'resets.csv', ListResets)
  async download(@Call() { caller, form: query }: Call): Promise<Answer> {
    return {
      data: await resetsAsCsv(caller, validated(ResetsCsvQuery, this.filterIn(query))),
    };
  }

  private filterIn(query: Form): object {
    return { ...textsIn(query, FILTERS), timeZone: this.settings.timeZone };
  }
}

function ResetLogPage({ items, next }: Page<Reset>): VNode {
  const { query } = useVisit();
  const given = textsIn(query, FILTERS);
  const download = (
    <Action
      sends={ListResets}
      path={withQuery('/console/resets.csv', given)}
      label="Download as CSV"
    />
  );
  return (
    <ConsolePage title="Reset log" actions={download} related={AUDIT_LINKS}>
      <Card>
        <Filters path="/console/resets">
          <TextFilter name="account" label="Account" />
          <TextFilter name="operator" label="Conducted by" />
          <ChoiceFilter name="kind" label="Kind" options={KINDS} />
          <ChoiceFilter name="proof" label="Proof" options={PROOFS} />
          <PeriodFilters />
        </Filters>
        <Table
          caption="Resets, newest first"
          columns={['Time', 'Account', 'Kind', 'Proof', 'Conducted by']}
          empty="No reset matches these filters."
          rows={items.map(({ occurredAt, accountName, kind, proof, conductedBy, onBehalfOf }) => [
            <When at={occurredAt} />,
            <AccountLink name={accountName} />,
            KINDS[kind],
            PROOFS[proof.type] + (proof.supervisor ? ` (${proof.supervisor})` : ''),
            conductedBy + (onBehalfOf ? `, for ${onBehalfOf}` : ''),
          ])}
        />
        <NextPage path="/console/resets" next={next} filters={FILTERS} />
      </Card>
    </ConsolePage>
  );
}
