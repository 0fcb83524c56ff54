import { Body, Controller } from '@nestjs/common';
import { ApiExtraModels, ApiTags, getSchemaPath } from '@nestjs/swagger';
import {
  COVERABLE_FIELDS,
  ImportAccounts,
  type ImportOptions,
  type ImportOutcome,
  type ImportOutcomes,
} from '@passledger/commands';
import type { Instant } from '@passledger/domain';
import {
  anObject,
  Caller,
  Field,
  flag,
  line,
  listOf,
  name,
  oneOf,
  OPTIONAL,
  Problem,
  RegisterAccountBody,
  time,
  validated,
  type Kind,
} from '@passledger/http';
import { Route } from '../route';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

const uuid: Kind = {
  rule: 'a UUID',
  test: (value) => typeof value === 'string' && UUID.test(value),
  schema: { type: 'string', format: 'uuid' },
  tidy: (value) => (typeof value === 'string' ? value.toLowerCase() : value),
};

class ImportedAccountBody extends RegisterAccountBody {
  @Field(uuid, { optional: true, description: 'What LDAP clients know the person by.' })
  entryUuid?: string;
  @Field(line(1000), OPTIONAL) passwordHash?: string;
  @Field(time(), OPTIONAL) passwordChangedAt?: Instant;
  @Field(time(), { optional: true, description: "Counts if it is before the policy's expiry." })
  passwordExpiresAt?: Instant;
  @Field(listOf(line(1000), 0, 24), { optional: true, description: 'Newest first.' })
  previousPasswordHashes?: string[];
  @Field(flag, OPTIONAL) suspended?: boolean;
  @Field(flag, OPTIONAL) changeRequired?: boolean;
}

/** Rows are validated one by one, so that a bad row refuses only itself. */
const row: Kind = {
  ...anObject,
  schema: { $ref: getSchemaPath(ImportedAccountBody) } as Kind['schema'],
};

class ImportBody {
  @Field(listOf(row, 0, 100)) accounts!: object[];
  @Field(flag, OPTIONAL) dryRun = false;
  @Field(flag, { optional: true, description: 'For accounts that have no password.' })
  issueInitialPasswords = false;
  @Field(flag, { optional: true, description: 'Bring existing accounts in line with their rows.' })
  update = false;
  @Field(flag, { optional: true, description: 'Update the accounts that hold a staff role too.' })
  updatePrivileged = false;
  @Field(listOf(oneOf(COVERABLE_FIELDS), 0, COVERABLE_FIELDS.length), {
    optional: true,
    description: 'A row that lacks one of these says that there is none. Any other stays as it is.',
  })
  covers: ImportOptions['covers'] = [];
  @Field(listOf(name, 0, 100), {
    optional: true,
    description: 'Deleted at the source. None is created, and an update suspends those that exist.',
  })
  closedNames: string[] = [];
}

@ApiTags('Accounts')
@ApiExtraModels(ImportedAccountBody)
@Controller('v1/imports')
export class ImportsController {
  @Route('POST', '', ImportAccounts, 200, 'Import accounts with their hashes; safe to repeat', {
    ignoresIdempotencyKey: true,
  })
  async importAccounts(
    @Caller() caller: Caller,
    @Body() body: ImportBody,
  ): Promise<ImportOutcomes> {
    const rows = body.accounts.map(readRow);
    const accounts = rows.filter((each) => each instanceof ImportedAccountBody);
    const { items, closed } = await caller.send(ImportAccounts, { ...body, accounts });
    const waiting = [...items];
    return {
      items: rows.flatMap((each) =>
        each instanceof ImportedAccountBody ? waiting.splice(0, 1) : each,
      ),
      closed,
    };
  }
}

function readRow(given: object): ImportedAccountBody | ImportOutcome {
  try {
    return validated(ImportedAccountBody, given);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { outcome: 'refused', detail: error.details.detail, field: error.details.field };
  }
}
