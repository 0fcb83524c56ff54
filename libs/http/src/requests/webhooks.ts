import { SIGNAL_TYPES, type Instant, type SignalType } from '@passledger/domain';
import { Field, line, listOf, name, oneOf, OPTIONAL, time } from '../fields';

export class CreateWebhookBody {
  @Field(line(100)) name!: string;
  @Field(line(2000), { description: 'Its host must be listed in PASSLEDGER_WEBHOOK_HOSTS.' })
  url!: string;
  @Field(listOf(oneOf(SIGNAL_TYPES), 1, 100), { ...OPTIONAL, description: 'By default, all.' })
  types?: SignalType[];
}

export class WebhookReplayBody {
  @Field(time()) since!: Instant;
}

export class WebhookSkipBody {
  @Field(line(100), { description: "The id of the webhook's nextSignal." }) signalId!: string;
}

export class WebhookPath {
  @Field(name) id!: string;
}
