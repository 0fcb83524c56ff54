import { SECRETS, type SignalType } from '@passledger/domain';
import type { ListedSignal } from '@passledger/projections';
import type { SignalsController } from '../routes/signals.controller';
import {
  boolean,
  choice,
  file,
  instant,
  list,
  nullable,
  object,
  page,
  text,
  type Answers,
  type ShapeOf,
} from '../shapes';

const accountName = text;
const systems = nullable(list(text));

const DATA: { [Each in ListedSignal as Each['type']]: ShapeOf<Each['data']> } = {
  'account.registered': object({ accountName }),
  'account.updated': object({
    accountName,
    changed: choice(['details', 'contact', 'supervisor', 'dates']),
  }),
  'account.started': object({ accountName, startsAt: instant }),
  'account.ended': object({ accountName, endsAt: instant }),
  'account.suspended': object({ accountName, systems }),
  'account.reinstated': object({ accountName, systems }),
  'account.locked': object({
    accountName,
    secret: choice(SECRETS),
    everySource: boolean,
    until: instant,
  }),
  'account.erased': object({ accountName }),
  'password.issued': object({ accountName, expiresAt: instant }),
  'password.changed': object({ accountName, expiresAt: nullable(instant) }),
  'password.reset': object({
    accountName,
    kind: choice(['assisted', 'self-service']),
    expiresAt: nullable(instant),
  }),
  'password.expired': object({
    accountName,
    kind: choice(['initial', 'temporary', 'chosen']),
    expiresAt: instant,
  }),
  'password.compromised': object({ accountName, revoked: boolean }),
  'second-factor.changed': object({ accountName, change: choice(['added', 'removed', 'reset']) }),
  'access.granted': object({ accountName, system: text }),
  'access.withdrawn': object({ accountName, system: text }),
};

/** Such as `SecondFactorChangedSignal`. */
function titleOf(type: string): string {
  return `${type}.signal`.replace(/(?:^|[.-])(\w)/g, (_, letter: string) => letter.toUpperCase());
}

const TYPES = Object.keys(DATA) as SignalType[];

const signal: ShapeOf<ListedSignal> = {
  schema: {
    title: 'Signal',
    oneOf: TYPES.map((type) => {
      const data = { schema: DATA[type].schema };
      const fields = { id: text, type: choice([type]), timestamp: instant, data, cursor: text };
      return object(fields, titleOf(type)).schema;
    }),
    discriminator: {
      propertyName: 'type',
      mapping: Object.fromEntries(
        TYPES.map((type) => [type, `#/components/schemas/${titleOf(type)}`]),
      ),
    },
  },
};

export const SIGNAL_ANSWERS: Answers<SignalsController> = {
  listSignals: page(signal),
  followSignals: file('text/event-stream'),
};
