import { SIGNAL_TYPES, type Instant, type SignalType } from '@passledger/domain';
import { Field, listOf, oneOf, time, type Kind } from '../fields';
import { FeedQuery, PageQuery } from './parts';

const signalTypes: Kind = {
  ...listOf(oneOf(SIGNAL_TYPES), 1, 100),
  // A parameter that is given once arrives as text, and one that is repeated as a list.
  tidy: (value) => [value].flat(),
};

const typeFilter = Field(signalTypes, {
  optional: true,
  description: 'Only these types. Repeat the parameter for each.',
});

export class SignalsQuery extends PageQuery {
  @typeFilter type?: SignalType[];
  @Field(time(), { optional: true, description: 'Only signals of this time or later.' })
  since?: Instant;
}

export class SignalFeedQuery extends FeedQuery {
  @typeFilter type?: SignalType[];
}
