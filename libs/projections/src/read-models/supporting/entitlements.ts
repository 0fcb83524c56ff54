import { accounts } from '@passledger/domain';
import { on, type Projection } from '../../projection';

/** What, apart from the password, lets an account in or keeps it out. Most have no row here. */
export const entitlements: Projection = {
  name: 'entitlements',
  version: 3,
  schema: `
    CREATE TABLE role_holders (
      account TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (account, role)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE second_factors (
      account TEXT NOT NULL, id TEXT NOT NULL, kind TEXT NOT NULL, position INTEGER NOT NULL,
      PRIMARY KEY (account, id)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE system_suspensions (
      account TEXT NOT NULL, system TEXT NOT NULL, PRIMARY KEY (account, system)
    ) STRICT, WITHOUT ROWID;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS role_holders_by_role ON role_holders (role);
    CREATE INDEX IF NOT EXISTS system_suspensions_by_system ON system_suspensions (system);`,

  handlers: [
    on(accounts, {
      StaffRolesAssigned(tables, { data }, account) {
        tables.delete('role_holders', { account });
        for (const role of data.roles)
          tables.run('REPLACE INTO role_holders VALUES (?, ?)', account, role);
      },
      SecondFactorAdded(tables, { data: { factorId, kind }, position }, account) {
        if (kind === 'authenticator') tables.delete('second_factors', { account, kind });
        tables.run(
          'REPLACE INTO second_factors VALUES (?, ?, ?, ?)',
          account,
          factorId,
          kind,
          position,
        );
      },
      SecondFactorRemoved: (tables, { data }, account) =>
        tables.delete('second_factors', { account, id: data.factorId }),
      SecondFactorReset: (tables, _, account) => tables.delete('second_factors', { account }),
      AccessSuspended(tables, { data }, account) {
        for (const system of data.systems ?? [])
          tables.run('REPLACE INTO system_suspensions VALUES (?, ?)', account, system);
      },
      AccessReinstated(tables, { data }, account) {
        if (data.byImport) return;
        if (!data.systems) tables.delete('system_suspensions', { account });
        for (const system of data.systems ?? [])
          tables.delete('system_suspensions', { account, system });
      },
      AccountErased(tables, _, account) {
        tables.delete('role_holders', { account });
        tables.delete('second_factors', { account });
        tables.delete('system_suspensions', { account });
      },
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
  ],
};
