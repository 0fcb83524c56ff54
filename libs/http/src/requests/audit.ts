import { OmitType } from '@nestjs/swagger';
import type { Instant } from '@passledger/domain';
import { RESET_KINDS, type ResetKind } from '@passledger/projections';
import { Field, line, name, oneOf, OPTIONAL, time } from '../fields';
import { PageQuery } from './parts';
export class ResetsQuery extends PageQuery {
  @Field(name, OPTIONAL) account?: string;
  @Field(line(100), { optional: true, description: 'Who conducted it.' }) operator?: string;
  @Field(oneOf(RESET_KINDS), OPTIONAL) kind?: ResetKind;
  @Field(time(), OPTIONAL) from?: Instant;
  @Field(time(1), {
    optional: true,
    description: 'Exclusive; a date alone takes in that whole day.',
  })
  to?: Instant;
  @Field(oneOf(['oldest', 'newest']), OPTIONAL) order?: 'oldest' | 'newest';
}

export class ResetsCsvQuery extends OmitType(ResetsQuery, ['limit', 'cursor']) {}
