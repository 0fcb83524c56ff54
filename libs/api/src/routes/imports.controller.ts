import { Body, Controller } from '@nestjs/common';
import { ApiExtraModels, ApiTags, getSchemaPath } from '@nestjs/swagger';
import { ImportAccount, IssueInitialPassword } from '@passledger/commands';
import type { Instant } from '@passledger/domain';
import {
  anObject,
  Caller,
  Field,
  flag,
  line,
  listOf,
  OPTIONAL,
  problemOf,
  RegisterAccountBody,
  time,
  validated,
  type Kind,
} from '@passledger/http';
import { Refused } from '@passledger/ledger';
import { Route } from '../route';

export class ImportedAccountBody extends RegisterAccountBody {
  @Field(line(1000), OPTIONAL) passwordHash?: string;
  @Field(time(), OPTIONAL) passwordChangedAt?: Instant;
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

export class ImportBody {
  @Field(listOf(row, 0, 100)) accounts!: object[];
  @Field(flag, OPTIONAL) dryRun = false;
  @Field(flag, { optional: true, description: 'For accounts that have no password.' })
  issueInitialPasswords = false;
}

export interface ImportOutcome {
  readonly outcome: 'imported' | 'exists' | 'refused';
  readonly detail?: string;
}

@ApiTags('Accounts')
@ApiExtraModels(ImportedAccountBody)
@Controller('v1/imports')
export class ImportsController {
  @Route('POST', '', ImportAccount, 200, 'Import accounts with their hashes; safe to repeat', {
    ignoresIdempotencyKey: true,
  })
  async importAccounts(
    @Caller() caller: Caller,
    @Body() body: ImportBody,
  ): Promise<{ items: ImportOutcome[] }> {
    const { accounts: rows, dryRun, issueInitialPasswords } = body;
    const imported = await Promise.all(rows.map((each) => this.importOne(caller, each, dryRun)));
    // One at a time, which leaves the hashing queue to people who are signing in.
    for (const { lacksPassword: accountName } of issueInitialPasswords && !dryRun ? imported : []) {
      if (!accountName) continue;
      await caller
        .send(IssueInitialPassword, { accountName, onlyIfNone: true })
        .catch((error: unknown) => {
          if (!(error instanceof Refused)) throw error;
        });
    }
    return { items: imported.map(({ outcome, detail }) => ({ outcome, detail })) };
  }

  private async importOne(
    caller: Caller,
    given: object,
    dryRun: boolean,
  ): Promise<ImportOutcome & { lacksPassword?: string }> {
    let lacksPassword: string | undefined;
    try {
      const account = validated(ImportedAccountBody, given);
      if (account.passwordHash === undefined && !account.suspended)
        lacksPassword = account.accountName;
      await caller.send(ImportAccount, { ...account, dryRun });
      return { outcome: 'imported', lacksPassword };
    } catch (error) {
      const { status, details } = problemOf(error);
      if (details.code === 'already-exists') return { outcome: 'exists', lacksPassword };
      if (status >= 500 && details.code !== 'integrity-failure') throw error;
      return { outcome: 'refused', detail: details.detail };
    }
  }
}
