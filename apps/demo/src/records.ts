import type { PassledgerClient } from '@passledger/client';
import { when, type Cell } from '../../cli/src/output';
import type { Narrator } from './narrator';

/** Prints the account's event stream and the reset log, as an auditor would read them. */
export async function tellRecords(
  auditor: PassledgerClient,
  accountName: string,
  tell: Narrator,
): Promise<void> {
  const events: Cell[][] = [['#', 'TIME', 'EVENT', 'BY']];
  for await (const { revision, occurredAt, type, actor } of auditor.listAccountEvents(
    accountName,
  )) {
    events.push([revision, when(occurredAt), type, actor.name]);
  }
  tell.heading(`The event stream of ${accountName}`);
  tell.table(events);

  const resets: Cell[][] = [['TIME', 'ACCOUNT', 'KIND', 'PROOF', 'CONDUCTED BY', 'ON BEHALF OF']];
  for await (const reset of auditor.listResets()) {
    const { occurredAt, kind, proof, conductedBy, onBehalfOf } = reset;
    resets.push([when(occurredAt), reset.accountName, kind, proof.type, conductedBy, onBehalfOf]);
  }
  tell.heading('The reset log');
  tell.table(resets);
}
