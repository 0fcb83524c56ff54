import type { AccountRow, AdministratorRow, Answer, Evidence } from '@passledger/audit';
import type { Instant } from '@passledger/domain';
import type { Command } from 'commander';
import { when } from '../output';
import { loadAudit } from './load-audit';
import { instantOf, timeZoneOption, type ZoneFlag } from './period';
import {
  addQuestionOptions,
  evidenceOf,
  printAnswer,
  type Layout,
  type QuestionFlags,
} from './question';
import type { Connect } from './source';

interface Flags extends QuestionFlags, ZoneFlag {
  readonly asOf: string;
}

const ACCOUNTS: Layout<AccountRow> = {
  table: {
    ACCOUNT: ({ accountName }) => accountName,
    STANDING: ({ standing, erased }) => (erased ? 'erased' : standing),
    PASSWORD: ({ password }) => password.state,
    EXPIRES: ({ password }) => when(password.expiresAt),
    HISTORY: ({ password }) => password.historyCount,
    ROLES: ({ roles }) => roles.join(', ') || null,
  },
  csv: {
    accountName: (row) => row.accountName,
    standing: (row) => row.standing,
    erased: (row) => row.erased,
    passwordState: (row) => row.password.state,
    setAt: (row) => row.password.setAt,
    expiresAt: (row) => row.password.expiresAt,
    historyCount: (row) => row.password.historyCount,
    roles: (row) => row.roles.join(' '),
  },
};

const ADMINISTRATORS: Layout<AdministratorRow> = {
  table: {
    KIND: ({ kind }) => kind,
    NAME: ({ name }) => name,
    STANDING: ({ standing }) => standing,
    SINCE: ({ since }) => when(since),
    'GRANTED BY': ({ grantedBy }) => grantedBy,
    'CLIENT ID': ({ id }) => id,
  },
  csv: {
    kind: (row) => row.kind,
    name: (row) => row.name,
    id: (row) => row.id,
    standing: (row) => row.standing,
    since: (row) => row.since,
    grantedBy: (row) => row.grantedBy,
  },
};

export function addAsOfQuestions(audit: Command, connect?: Connect): void {
  function add<Item>(
    name: string,
    description: string,
    layout: Layout<Item>,
    ask: (evidence: Evidence, asOf: Instant) => Promise<Answer<Item>>,
  ): void {
    const command = audit
      .command(name)
      .description(description)
      .requiredOption('--as-of <time>', 'an RFC 3339 time, or a date for its start')
      .addOption(timeZoneOption());
    addQuestionOptions(command, connect).action(async (flags: Flags) => {
      const asOf = instantOf('--as-of', flags.asOf, flags);
      await printAnswer(flags, await ask(await evidenceOf(flags, connect), asOf), layout, { asOf });
    });
  }

  add('accounts', 'list every account as it stood at a given time', ACCOUNTS, (...question) =>
    loadAudit().accountsInExport(...question),
  );
  add(
    'administrators',
    'list the people and API keys that held the admin role at a given time',
    ADMINISTRATORS,
    (...question) => loadAudit().administratorsInExport(...question),
  );
}
