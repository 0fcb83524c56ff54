import { isAddressRange } from '@passledger/bus';
import { isIP } from 'node:net';
import { applyDecorators } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions, type SchemaObject } from '@nestjs/swagger';
import {
  after,
  canonicalName,
  DAY,
  isDate,
  isTimeOrDate,
  isTimeZone,
  NAME_PATTERN,
  NAME_RULE,
  normalForm,
  type Instant,
} from '@passledger/domain';
import { Transform, Type } from 'class-transformer';
import { ValidateBy, ValidateIf, ValidateNested } from 'class-validator';
import { isMailAddress } from './addresses';

/** A kind of value: its rule, and how OpenAPI describes it. One decorator gives both. */
export interface Kind {
  readonly rule: string;
  readonly test: (value: unknown) => boolean;
  readonly schema: SchemaObject;
  /** Runs before the test. */
  readonly tidy?: (value: unknown) => unknown;
}

export interface Presence {
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly description?: string;
}

export const OPTIONAL = { optional: true };
/** May be left out, or be null to remove it. */
export const REMOVABLE = { optional: true, nullable: true };

function checked(
  { rule, test }: Pick<Kind, 'rule' | 'test'>,
  { optional, nullable }: Presence,
): PropertyDecorator {
  return applyDecorators(
    ValidateIf((_, value) => !(optional && value === undefined) && !(nullable && value === null)),
    ValidateBy({
      name: 'rule',
      validator: {
        validate: test,
        defaultMessage: (given) => (given?.value === undefined ? 'is required' : `must be ${rule}`),
      },
    }),
  );
}

export function Field(kind: Kind, presence: Presence = {}): PropertyDecorator {
  const { optional, nullable, description } = presence;
  return applyDecorators(
    ApiProperty({
      ...kind.schema,
      // In OpenAPI 3.0, `nullable` does not add to an enum.
      ...(nullable && kind.schema.enum && { enum: [...(kind.schema.enum as string[]), null] }),
      required: !optional,
      nullable,
      description,
    } as ApiPropertyOptions),
    Transform(({ value }: { value: unknown }) => (kind.tidy ? kind.tidy(value) : value)),
    checked(kind, presence),
  );
}

/** An object of the given class, or with `count` a list of them. */
export function Nested(
  type: new () => object,
  presence: Presence & { count?: [number, number] } = {},
): PropertyDecorator {
  const { optional, nullable, description, count } = presence;
  return applyDecorators(
    ApiProperty({ type: count ? [type] : type, required: !optional, nullable, description }),
    Type(() => type),
    checked(count ? listOf(anObject, ...count) : anObject, presence),
    ValidateNested(),
  );
}

function string(rule: string, test: (value: string) => boolean, schema: SchemaObject = {}): Kind {
  return {
    rule,
    test: (value) => typeof value === 'string' && test(value),
    schema: { type: 'string', ...schema },
  };
}

export const anObject: Kind = {
  rule: 'an object',
  test: (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  schema: { type: 'object', additionalProperties: true },
};

/** Accepts any text, because the password standard gives better reasons for refusing a password. */
export const secret = string('a string', () => true, { format: 'password' });

export const name: Kind = {
  ...string(NAME_RULE, (value) => NAME_PATTERN.test(value), { pattern: NAME_PATTERN.source }),
  tidy: (value) => (typeof value === 'string' ? (canonicalName(value) ?? value) : value),
};

const MAX_ADDRESS_LENGTH = 254;

/** What an owner types to say who they are: a name, also in full-width letters, or a mail address. */
export const typedName = string('an account name or a mail address', (value) => {
  // Normalising joins at most four code points, of two UTF-16 units each, into one.
  if (value.length > 8 * MAX_ADDRESS_LENGTH) return false;
  const text = normalForm(value, 'NFKC');
  return text.length <= MAX_ADDRESS_LENGTH && (NAME_PATTERN.test(text) || isMailAddress(text));
});

export const ipAddress = string(
  'an IP address',
  (value) => value.length <= 64 && isIP(value) !== 0,
);

export const mailAddress = string('one mail address', isMailAddress, { format: 'email' });
export const addressRange = string('an IP address or CIDR range', isAddressRange);

export function line(maxLength: number): Kind {
  const test = (value: string): boolean =>
    value.trim() !== '' && value.length <= maxLength && !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(value);
  return string(`one line of 1 to ${maxLength} characters`, test, { maxLength });
}

export function prose(maxLength: number): Kind {
  const { test, schema } = line(maxLength);
  return {
    ...string(`text of 1 to ${maxLength} characters`, (value) =>
      test(value.replace(/[\r\n\t]/g, ' ')),
    ),
    schema,
  };
}

/** Also accepts an empty string, which source systems often send for a missing value. */
export function orEmpty(kind: Kind): Kind {
  return { ...kind, test: (value) => value === '' || kind.test(value) };
}

export function oneOf(values: readonly string[]): Kind {
  return string(`one of ${values.join(', ')}`, (value) => values.includes(value), {
    enum: [...values],
  });
}

export const flag: Kind = {
  rule: 'true or false',
  test: (value) => typeof value === 'boolean',
  schema: { type: 'boolean' },
};

export const wholeNumber: Kind = {
  rule: 'a whole number',
  test: Number.isSafeInteger,
  schema: { type: 'integer' },
};

export function listOf(item: Kind, minItems: number, maxItems: number): Kind {
  return {
    rule: `a list of ${minItems} to ${maxItems} items, each ${item.rule}`,
    test: (value) =>
      Array.isArray(value) &&
      value.length >= minItems &&
      value.length <= maxItems &&
      value.every(item.test),
    schema: { type: 'array', items: item.schema, minItems, maxItems },
    tidy: (value) => (Array.isArray(value) && item.tidy ? value.map(item.tidy) : value),
  };
}

/** A query string carries numbers and booleans as text. */
export function inQuery(kind: Kind): Kind {
  return {
    ...kind,
    tidy: (value) =>
      typeof value === 'string' && /^(true|false|0|[1-9]\d{0,8})$/.test(value)
        ? (JSON.parse(value) as unknown)
        : value,
  };
}

/** RFC 3339, or a date alone, which stands for its start in UTC plus `dayOffset` days. */
export function time(dayOffset = 0): Kind {
  const parse = (value: string): Instant | undefined => {
    // An unescaped `+` in a query string arrives as a space.
    const text = value.replace(/ (\d\d:\d\d)$/, '+$1').toUpperCase();
    if (!isTimeOrDate(text)) return undefined;
    const instant = after(text, isDate(text) ? dayOffset * DAY : 0);
    return /^\d{4}-/.test(instant) ? instant : undefined;
  };
  return {
    ...string(
      'an RFC 3339 time, such as 2026-03-01T09:30:00Z, or a date',
      (value) => parse(value) !== undefined,
    ),
    tidy: (value) => (typeof value === 'string' ? (parse(value) ?? value) : value),
  };
}

/** Like `time`, but a date stays a date, since when it begins depends on the request's time zone. */
export function timeOrDate(dayOffset = 0): Kind {
  const kind = time(dayOffset);
  return {
    ...kind,
    tidy: (value) => (typeof value === 'string' && isDate(value) ? value : kind.tidy?.(value)),
  };
}

/** Newer versions of Node also take an offset for a zone, so the first letter is checked here. */
export const zoneName = string(
  'an IANA time zone, such as Australia/Sydney',
  (value) => /^[a-z].{0,63}$/i.test(value) && isTimeZone(value),
);
