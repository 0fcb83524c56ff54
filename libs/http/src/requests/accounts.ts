import {
  LOCALES,
  PASSWORD_STATES,
  ROLES,
  type Instant,
  type Locale,
  type PasswordState,
  type Role,
} from '@passledger/domain';
import {
  Field,
  flag,
  inQuery,
  line,
  listOf,
  mailAddress,
  name,
  oneOf,
  OPTIONAL,
  orEmpty,
  REMOVABLE,
  time,
  type Kind,
} from '../fields';
import { NamePath, PageQuery } from './parts';

const personalName = orEmpty(line(200));
const publicFacts = listOf(line(200), 0, 20);

/** Any tag of a language that we write in: `en-AU`, `zh`, `zh-CN`. */
const locale: Kind = {
  ...oneOf(LOCALES),
  tidy: (value) =>
    LOCALES.find(
      (each) =>
        typeof value === 'string' && value.toLowerCase().split(/[-_]/)[0] === each.slice(0, 2),
    ) ?? value,
};

export class RegisterAccountBody {
  @Field(name) accountName!: string;
  @Field(mailAddress) email!: string;
  @Field(personalName, OPTIONAL) givenName?: string;
  @Field(personalName, OPTIONAL) familyName?: string;
  @Field(mailAddress, OPTIONAL) recoveryEmail?: string;
  @Field(name, OPTIONAL) supervisor?: string;
  @Field(publicFacts, OPTIONAL) publicFacts?: string[];
  @Field(locale, OPTIONAL) locale?: Locale;
}

export class UpdateAccountBody {
  @Field(mailAddress, OPTIONAL) email?: string;
  @Field(personalName, REMOVABLE) givenName?: string | null;
  @Field(personalName, REMOVABLE) familyName?: string | null;
  @Field(mailAddress, REMOVABLE) recoveryEmail?: string | null;
  @Field(name, REMOVABLE) supervisor?: string | null;
  @Field(publicFacts, REMOVABLE) publicFacts?: string[] | null;
  @Field(locale, REMOVABLE) locale?: Locale | null;
}

export class StaffRolesBody {
  @Field(listOf(oneOf(ROLES), 0, ROLES.length)) roles!: Role[];
}

export class AsOfQuery {
  @Field(time(), OPTIONAL) asOf?: Instant;
}

export class AccountsQuery extends PageQuery {
  @Field(oneOf(PASSWORD_STATES), OPTIONAL) state?: PasswordState;
  @Field(time(), OPTIONAL) expiresBefore?: Instant;
  @Field(name, { optional: true, description: 'The start of the account name.' }) prefix?: string;
  @Field(inQuery(flag), OPTIONAL) locked?: boolean;
  @Field(name, { optional: true, description: 'Only accounts with access to this system.' })
  system?: string;
}

export class NotePath extends NamePath {
  @Field(line(64)) noteId!: string;
}
