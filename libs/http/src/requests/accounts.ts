import { OmitType } from '@nestjs/swagger';
import {
  LOCALES,
  PASSWORD_STATES,
  ROLES,
  STANDINGS,
  type Instant,
  type Locale,
  type PasswordState,
  type Posix,
  type Role,
  type Standing,
} from '@passledger/domain';
import {
  Field,
  flag,
  inQuery,
  line,
  listOf,
  mailAddress,
  name,
  Nested,
  oneOf,
  OPTIONAL,
  orEmpty,
  REMOVABLE,
  secret,
  time,
  type Kind,
} from '../fields';
import { NamePath, PageQuery } from './parts';

const personalName = orEmpty(line(200));
const publicFacts = listOf(line(200), 0, 20);

/** Accepts any tag of a language that we support, such as `en-AU`, `zh` or `zh-CN`. */
const locale: Kind = {
  ...oneOf(LOCALES),
  tidy: (value) =>
    LOCALES.find(
      (each) =>
        typeof value === 'string' && value.toLowerCase().split(/[-_]/)[0] === each.slice(0, 2),
    ) ?? value,
};

/** Unix reserves 0 for root, and the largest 32-bit number to mean "no user". */
const posixNumber: Kind = {
  rule: 'a whole number from 1 to 4294967294',
  test: (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) < 2 ** 32 - 1,
  schema: { type: 'integer', minimum: 1, maximum: 2 ** 32 - 2 },
};

/** A colon would add a field to a line of passwd. */
const unixPath: Kind = {
  ...line(255),
  rule: 'an absolute path without a colon',
  test: (value) => line(255).test(value) && /^\/[^:]*$/.test(String(value)),
};

export class PosixBody implements Posix {
  @Field(posixNumber) uidNumber!: number;
  @Field(posixNumber) gidNumber!: number;
  @Field(unixPath) homeDirectory!: string;
  @Field(unixPath, OPTIONAL) loginShell?: string;
}

export class RegisterAccountBody {
  @Field(name) accountName!: string;
  @Field(mailAddress) email!: string;
  @Field(personalName, OPTIONAL) givenName?: string;
  @Field(personalName, OPTIONAL) familyName?: string;
  @Field(mailAddress, OPTIONAL) recoveryEmail?: string;
  @Field(name, OPTIONAL) supervisor?: string;
  @Field(publicFacts, OPTIONAL) publicFacts?: string[];
  @Field(locale, OPTIONAL) locale?: Locale;
  @Field(time(), OPTIONAL) startsAt?: Instant;
  @Field(time(), OPTIONAL) endsAt?: Instant;
  @Nested(PosixBody, OPTIONAL) posix?: PosixBody;
}

export class UpdateAccountBody {
  @Field(mailAddress, OPTIONAL) email?: string;
  @Field(personalName, REMOVABLE) givenName?: string | null;
  @Field(personalName, REMOVABLE) familyName?: string | null;
  @Field(mailAddress, REMOVABLE) recoveryEmail?: string | null;
  @Field(name, REMOVABLE) supervisor?: string | null;
  @Field(publicFacts, REMOVABLE) publicFacts?: string[] | null;
  @Field(locale, REMOVABLE) locale?: Locale | null;
  @Field(time(), REMOVABLE) startsAt?: Instant | null;
  @Field(time(), REMOVABLE) endsAt?: Instant | null;
  @Nested(PosixBody, REMOVABLE) posix?: PosixBody | null;
}

export class StaffRolesBody {
  @Field(listOf(oneOf(ROLES), 0, ROLES.length)) roles!: Role[];
}

export class AsOfQuery {
  @Field(time(), OPTIONAL) asOf?: Instant;
}

export class AccountsQuery extends PageQuery {
  @Field(line(400), { optional: true, description: 'A mail address, or whole words of a name.' })
  search?: string;
  @Field(oneOf(STANDINGS), OPTIONAL) standing?: Standing;
  @Field(inQuery(flag), { optional: true, description: 'Its standing is open or suspended.' })
  withinDates?: boolean;
  @Field(inQuery(flag), { optional: true, description: 'Has an authenticator or a passkey.' })
  secondFactor?: boolean;
  @Field(oneOf(PASSWORD_STATES), OPTIONAL) state?: PasswordState;
  @Field(time(), OPTIONAL) expiresBefore?: Instant;
  @Field(time(), OPTIONAL) expiresAfter?: Instant;
  @Field(time(), { optional: true, description: 'Expires no later than this.' })
  expiresBy?: Instant;
  @Field(inQuery(flag), { optional: true, description: 'Expires before the account ends.' })
  expiresBeforeEnd?: boolean;
  @Field(name, { optional: true, description: 'The start of the account name.' }) prefix?: string;
  @Field(inQuery(flag), OPTIONAL) locked?: boolean;
  @Field(inQuery(flag), { optional: true, description: 'Suspended from all access.' })
  suspended?: boolean;
  @Field(name, { optional: true, description: 'Suspended from this system by name.' })
  suspendedFrom?: string;
  @Field(inQuery(flag), { optional: true, description: 'Reported, with no new password since.' })
  compromised?: boolean;
  @Field(inQuery(flag), { optional: true, description: 'Past its end date.' }) ended?: boolean;
  @Field(oneOf(ROLES), OPTIONAL) role?: Role;
  @Field(name, { optional: true, description: 'Only accounts with access to this system.' })
  system?: string;
}

export class AccountsCsvQuery extends OmitType(AccountsQuery, ['limit', 'cursor']) {}

/** Accepts any text, so that a bad line is reported in the answer and does not refuse the rest. */
const pastedLine: Kind = { ...secret, schema: { type: 'string' } };

export class LinesBody {
  @Field(listOf(pastedLine, 1, 1000)) lines!: string[];
  @Field(flag, OPTIONAL) split?: boolean;
}

export class NotePath extends NamePath {
  @Field(line(64)) noteId!: string;
}
