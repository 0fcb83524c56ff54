import type { Projection } from '../projection';

/** What, apart from the password, lets an account in or keeps it out. Most have no row here. */
export const entitlements: Projection = {
  name: 'entitlements',
  version: 1,
  schema: `
    CREATE TABLE role_holders (
      account TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (account, role)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE second_factors (
      account TEXT NOT NULL, id TEXT NOT NULL, kind TEXT NOT NULL, PRIMARY KEY (account, id)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE system_suspensions (
      account TEXT NOT NULL, system TEXT NOT NULL, PRIMARY KEY (account, system)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE administrator_keys (id TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS role_holders_by_role ON role_holders (role);
    CREATE INDEX IF NOT EXISTS system_suspensions_by_system ON system_suspensions (system);`,

  apply(tables, event, id): void {
    const add = (table: string, value: string): void =>
      tables.run(`REPLACE INTO ${table} VALUES (?, ?)`, id, value);
    const remove = (table: string, where = 'TRUE', ...values: string[]): void =>
      tables.run(`DELETE FROM ${table} WHERE account = ? AND ${where}`, id, ...values);

    switch (event.type) {
      case 'StaffRolesAssigned':
        remove('role_holders');
        return event.data.roles.forEach((role) => add('role_holders', role));
      case 'SecondFactorAdded': {
        const { factorId, kind } = event.data;
        if (kind === 'authenticator') remove('second_factors', 'kind = ?', kind);
        return tables.run('REPLACE INTO second_factors VALUES (?, ?, ?)', id, factorId, kind);
      }
      case 'SecondFactorRemoved':
        return remove('second_factors', 'id = ?', event.data.factorId);
      case 'SecondFactorReset':
        return remove('second_factors');
      case 'AccessSuspended':
        return event.data.systems?.forEach((system) => add('system_suspensions', system));
      case 'AccessReinstated':
        if (event.data.byImport) return;
        return event.data.systems
          ? event.data.systems.forEach((each) => remove('system_suspensions', 'system = ?', each))
          : remove('system_suspensions');
      case 'AccountErased':
        return ['role_holders', 'second_factors', 'system_suspensions'].forEach((table) =>
          remove(table),
        );
      case 'ClientCreated':
        if (!event.data.roles.includes('admin')) return;
        return tables.run('REPLACE INTO administrator_keys VALUES (?)', id);
      case 'ClientRevoked':
        return tables.run('DELETE FROM administrator_keys WHERE id = ?', id);
    }
  },
};
