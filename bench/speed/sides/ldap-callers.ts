import assert from 'node:assert/strict';
import { Client, EqualityFilter } from 'ldapts';
import { CALLERS, PASSWORD } from '../plan';

/** What Keycloak asks for, less the timestamps. */
const ATTRIBUTES = ['uid', 'mail', 'cn', 'sn', 'givenName', 'entryUUID'];

/** The one client that measures both servers, with a kept-alive connection for each caller. */
export class LdapCallers {
  /** To be bound as someone who may search. */
  readonly reader: Client;
  private readonly connections: Client[];

  constructor(
    url: string,
    private readonly people: string,
  ) {
    this.reader = new Client({ url });
    this.connections = Array.from({ length: CALLERS }, () => new Client({ url }));
  }

  connection(caller: number): Client {
    return this.connections[caller] ?? assert.fail(`There is no caller ${caller}.`);
  }

  bind(caller: number, name: string, password = PASSWORD): Promise<void> {
    return this.connection(caller).bind(`uid=${name},${this.people}`, password);
  }

  /** Throws unless it finds this person alone. Resolves to their `entryUUID`. */
  async find(name: string, attribute: string, value: string): Promise<string> {
    const filter = new EqualityFilter({ attribute, value });
    const found = await this.reader.search(this.people, { filter, attributes: ATTRIBUTES });
    const [entry, ...others] = found.searchEntries;
    assert.ok(entry?.uid === name && others.length === 0);
    return String(entry.entryUUID);
  }

  async readInPages(count: number): Promise<void> {
    const options = { filter: '(uid=*)', attributes: ATTRIBUTES, paged: { pageSize: 100 } };
    let read = 0;
    for await (const { searchEntries } of this.reader.searchPaginated(this.people, options)) {
      if ((read += searchEntries.length) >= count) return;
    }
    assert.fail(`There were only ${read} people.`);
  }
}
