import { anonymousContext, Clock, contextOfActor } from '@passledger/ledger';
import { PassledgerCommand, AccessRecorded, AccessRecorder, SentBy } from '.';

@SentBy('helpdesk', 'owner')
@AccessRecorded('read')
class Search extends PassledgerCommand<object> {}

@SentBy('anyone')
@AccessRecorded('sign-in')
class Bind extends PassledgerCommand<object> {}

@SentBy('owner')
class Choose extends PassledgerCommand<object> {}

const staff = contextOfActor({ kind: 'person', name: 'dana', roles: ['helpdesk'] });

function rowsOf(type: any, context: any, input: object, outcome: object = {}) {
  const rows: any[] = [];
  const add = (row: object) => rows.push(row);
  const record: any = { add, addUnconfirmed: add, noteClientUse: (used: string) => add({ used }) };
  const sent = { type, isCommand: true, context, input };
  new AccessRecorder(record, new Clock()).note(sent, { result: 'ok', failed: false, ...outcome });
  return rows;
}

it('names the accounts of a narrow search, and none of a wide one', () => {
  const found = (length: number) => {
    const items = Array.from({ length }, (_, n) => ({ accountName: `u${n}` }));
    return rowsOf(Search, staff, {}, { reply: { items } }).map((row) => row.accountName);
  };
  expect([found(0), found(2), found(6)]).toEqual([[null], ['u0', 'u1'], [null]]);
});

it('leaves out what staff read or are refused as owners', () => {
  expect(rowsOf(Search, staff, { accountName: 'dana' })).toEqual([]);
  const refused = { result: 'password-rejected', failed: true };
  expect(rowsOf(Choose, staff, { session: { accountName: 'dana' } }, refused)).toEqual([]);
});

it('names a client that signs in only once its key has proved right', () => {
  const bind = (result: string) => rowsOf(Bind, anonymousContext(), { clientId: 'c1' }, { result });
  expect(bind('ok')).toMatchObject([{ used: 'c1' }, { callerKind: 'client', callerId: 'c1' }]);
  expect(bind('invalid')).toMatchObject([{ caller: 'anonymous', callerId: undefined }]);
});
