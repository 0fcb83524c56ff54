import { COUNTED_STATES, RESET_KINDS, type TrendPeriod } from '@passledger/projections';
import { instant, integer, keyedBy, mapOf, object, type ShapeOf } from '../shapes';

export const trendPeriod: ShapeOf<TrendPeriod> = object(
  {
    from: instant,
    to: instant,
    accounts: object({
      total: integer,
      byState: keyedBy(COUNTED_STATES, integer),
      withSecondFactor: integer,
    }),
    resets: object({
      total: integer,
      byKind: keyedBy(RESET_KINDS, integer),
      byProof: mapOf(integer),
      byOperator: mapOf(integer),
    }),
  },
  'TrendPeriod',
);
