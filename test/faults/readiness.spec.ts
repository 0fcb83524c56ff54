import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { LdapDoor } from '@passledger/ldap';
import { eventually } from '../../libs/storage/src/testing/stores';
import { BASE_DN } from '../ldap/testing/campus';
import { World } from '../testing/world';

afterEach(() => jest.restoreAllMocks());

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

it('is not ready before LDAP listens, or while LDAP closes', async () => {
  const port = await freePort();
  const isReady = () =>
    fetch(`http://127.0.0.1:${port}/health/ready`).then(
      ({ ok }) => ok,
      () => false,
    );
  const open = LdapDoor.open.bind(LdapDoor);
  const seen: boolean[] = [];
  jest.spyOn(LdapDoor, 'open').mockImplementation(async (...given) => {
    seen.push(await isReady());
    const door = (await open(...given))!;
    const close = door.close.bind(door);
    door.close = async () => {
      await close();
      await eventually(async () => expect(await isReady()).toBe(false));
    };
    return door;
  });

  const world = await World.start({
    PASSLEDGER_PORT: String(port),
    PASSLEDGER_LDAP_PORT: '0',
    PASSLEDGER_LDAP_BASE_DN: BASE_DN,
  });
  seen.push(await isReady());
  await world.destroy();
  expect(seen).toEqual([false, true]);
});
