import { join } from 'node:path';
import { accounts, record } from '@passledger/domain';
import {
  pendingSecret,
  serviceContext,
  type Clock,
  type PendingSecret,
  type Ledger,
} from '@passledger/ledger';
import { newStore } from '../../../ledger/src/testing/open-ledger';
import { PROJECTIONS } from '../all-projections';
import { Projector } from '../projector';

/** A store with accounts written straight into it, and any number of instances that project it. */
export async function newCampus(clock?: Clock) {
  const store = newStore();
  const ledger: Ledger = await store.open(clock);
  const projectors: Projector[] = [];

  const append = (name: string, type: string, data: object, ...drafts: PendingSecret[]) =>
    ledger.run(accounts, name, serviceContext(), {
      pendingSecrets: drafts,
      decide: () => record({ type, data } as never),
    });

  return {
    ledger,
    append,
    file: (name: string) => join(store.folder, name),
    async project(file = `projections-${projectors.length}.db`) {
      const projector = await Projector.open(join(store.folder, file), PROJECTIONS, ledger);
      projectors.push(projector);
      return projector;
    },
    async register(accountName: string, { email, recoveryEmail, entryUuid, ...rest }: any = {}) {
      const person = pendingSecret('person', () => rest);
      const contact = pendingSecret('contact', () => ({
        email: email ?? `${accountName}@example.edu`,
        recoveryEmail,
      }));
      const ids = { personId: person.id, contactId: contact.id };
      const data = { accountName, ...ids, supervisor: null, ...(entryUuid && { entryUuid }) };
      await append(accountName, 'AccountRegistered', data, person, contact);
      return ids;
    },
    rename(accountName: string, givenName: string) {
      const person = pendingSecret('person', () => ({ givenName }));
      return append(accountName, 'PersonalDetailsUpdated', { personId: person.id }, person);
    },
    async remove() {
      for (const projector of projectors) projector.close();
      await store.remove();
    },
  };
}
