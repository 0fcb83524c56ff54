import { OmitType } from '@nestjs/swagger';
import { ACCESS_ACTIONS, type AccessAction } from '@passledger/access-record';
import { EVENT_VERSIONS, type Instant } from '@passledger/domain';
import { RESET_KINDS, type ResetKind } from '@passledger/projections';
import { TREND_STEPS, type TrendStep } from '@passledger/queries';
import { Field, inQuery, line, name, oneOf, OPTIONAL, time, timeOrDate, zoneName } from '../fields';
import { PageQuery, pageSize } from './parts';

const UNTIL = { optional: true, description: 'Exclusive; a date alone takes in that whole day.' };

class PeriodQuery extends PageQuery {
  @Field(time(), OPTIONAL) from?: Instant;
  @Field(time(1), UNTIL) to?: Instant;
}

export class ResetsQuery extends PageQuery {
  @Field(timeOrDate(), OPTIONAL) from?: string;
  @Field(timeOrDate(1), UNTIL) to?: string;
  @Field(zoneName, { optional: true, description: 'The zone of dates. The default is UTC.' })
  timeZone?: string;
  @Field(name, OPTIONAL) account?: string;
  @Field(line(100), { optional: true, description: 'Who conducted it.' }) operator?: string;
  @Field(oneOf(RESET_KINDS), OPTIONAL) kind?: ResetKind;
  @Field(line(100), { optional: true, description: 'The type of the proof.' }) proof?: string;
  @Field(oneOf(['oldest', 'newest']), OPTIONAL) order?: 'oldest' | 'newest';
}

export class ResetsCsvQuery extends OmitType(ResetsQuery, ['limit', 'cursor']) {}

export class EventsQuery extends PeriodQuery {
  @Field(oneOf(Object.keys(EVENT_VERSIONS)), OPTIONAL) type?: string;
  @Field(line(100), { optional: true, description: 'A name, or the id of a client.' })
  actor?: string;
}

export class AccessQuery extends PeriodQuery {
  @Field(name, OPTIONAL) account?: string;
  @Field(line(100), { optional: true, description: 'The name of a client or a person.' })
  caller?: string;
  @Field(oneOf(ACCESS_ACTIONS), OPTIONAL) action?: AccessAction;
  @Field(line(100), OPTIONAL) result?: string;
  @Field(name, OPTIONAL) system?: string;
  @Field(oneOf(['oldest', 'newest']), OPTIONAL) order?: 'oldest' | 'newest';
}

export class SinceQuery {
  @Field(time(), OPTIONAL) from?: Instant;
}

export class DormantAccountsQuery extends PageQuery {
  @Field(time()) unusedSince!: Instant;
}

export class ClientsQuery extends PageQuery {
  @Field(time(), { optional: true, description: 'Only clients that are dormant since then.' })
  unusedSince?: Instant;
}

export class AnnexQuery extends OmitType(PeriodQuery, ['limit', 'cursor']) {
  @Field(line(100), {
    optional: true,
    description:
      "The signature of the export's checkpoint, URL-encoded. By default, that of the caller's latest export.",
  })
  checkpoint?: string;
}

export class TrendsQuery {
  @Field(timeOrDate(), { optional: true, description: 'The default is the first event.' })
  from?: string;
  @Field(timeOrDate(1), {
    optional: true,
    description: 'Exclusive; a date alone takes in that whole day. The default is now.',
  })
  to?: string;
  @Field(oneOf(TREND_STEPS), { optional: true, description: 'The default is a day.' })
  step?: TrendStep;
  @Field(zoneName, { optional: true, description: "The default is the installation's." })
  timeZone?: string;
  // A chart wants its whole period in one call.
  @Field(inQuery({ ...pageSize, schema: { ...pageSize.schema, default: 1000 } }), OPTIONAL)
  limit = 1000;
  @Field(line(300), OPTIONAL) cursor?: string;
}

export class TrendsCsvQuery extends OmitType(TrendsQuery, ['limit', 'cursor']) {}
