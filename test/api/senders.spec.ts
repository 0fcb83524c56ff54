import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ModulesContainer } from '@nestjs/core';
import {
  COMMAND_HANDLER_METADATA,
  QUERY_HANDLER_METADATA,
} from '@nestjs/cqrs/dist/decorators/constants';
import { Bus, PassledgerQuery, sendersOf } from '@passledger/bus';
import { ROLES } from '@passledger/domain';
import { contextOfActor } from '@passledger/ledger';
import { GetAccountDetails } from '@passledger/queries';
import { World } from '../testing/world';

let world: World;
let bus: Bus;
/** The class of every command and query that the running service can handle. */
let types: any[];

beforeAll(async () => {
  world = await World.start();
  bus = world.service.app.get(Bus);
  types = [...world.service.app.get(ModulesContainer).values()]
    .flatMap(({ providers }) => [...providers.values()])
    .flatMap(({ metatype }) =>
      [COMMAND_HANDLER_METADATA, QUERY_HANDLER_METADATA].map(
        (key) => metatype && Reflect.getMetadata(key, metatype),
      ),
    )
    .filter(Boolean);
});
afterAll(() => world.destroy());

const person = (name: string, ...roles: any[]) => contextOfActor({ kind: 'person', name, roles });

describe('clause 2: who may send what', () => {
  it('is declared by every command and query', () => {
    expect(types.length).toBeGreaterThan(60);
    expect(types.filter((type) => sendersOf(type).length === 0)).toEqual([]);
  });

  it('must be declared before anything is handled', async () => {
    class Undeclared extends PassledgerQuery<object, undefined> {}
    await expect(bus.send(new Undeclared(person('root', 'admin'), {}))).rejects.toThrow(
      'Undeclared does not declare who may send it.',
    );
  });

  it('is enforced with no door in the way', async () => {
    for (const type of types.filter((each) => !sendersOf(each).includes('anyone'))) {
      const others = ROLES.filter((role) => role !== 'admin' && !sendersOf(type).includes(role));
      const sending = bus.send(new type(person('someone', ...others), { accountName: 'other' }));
      await expect(sending).rejects.toMatchObject({ refusal: { code: 'forbidden' } });
    }
  });

  it('takes the owner to be that person, and not a client of the same name', async () => {
    await world.register('u1');
    const read = (context: any) => bus.send(new GetAccountDetails(context, { accountName: 'u1' }));
    expect((await read(person('u1'))).email).toBe('u1@example.edu');
    await expect(read(contextOfActor({ kind: 'client', name: 'u1' }))).rejects.toThrow(
      'This needs',
    );
  });

  it('is what the role table of the manual says', () => {
    const manual = readFileSync(join(__dirname, '../../docs/api.md'), 'utf8');
    const stated = (sender: string) =>
      new RegExp(`^\\| \`${sender}\` +\\|(.*)\\|$`, 'm').exec(manual)?.[1].trim().split(', ');
    const staff = ROLES.filter((role) => role !== 'subscriber');
    const ofAllStaff = (type: any) => staff.every((role) => sendersOf(type).includes(role));
    for (const sender of [...ROLES, 'owner', 'anyone'] as const) {
      const declared = types.filter(
        (type) => sendersOf(type).includes(sender) && !ofAllStaff(type),
      );
      expect([sender, stated(sender)]).toEqual([sender, declared.map(({ name }) => name).sort()]);
    }
  });
});
