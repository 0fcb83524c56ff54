import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { MessageSocket } from './message-socket';

it('holds back a writer while its peer does not read, and lets it go at the close', async () => {
  const server = createServer({ pauseOnConnect: true }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const peer = connect((server.address() as AddressInfo).port, '127.0.0.1').pause();
  const [socket] = (await once(server, 'connection')) as [Socket];
  const wire = new MessageSocket(socket, () => undefined);

  const chunk = Buffer.alloc(8192);
  let written = 0;
  const writing = (async () => {
    for (; written < 1e9 && wire.isOpen; written += chunk.length) await wire.write(chunk);
  })();
  for (let before = -1; before !== written; await setImmediate()) before = written;

  expect(wire.isStalled).toBe(true);
  expect(socket.writableLength).toBeLessThan(socket.writableHighWaterMark + chunk.length);
  peer.destroy();
  await writing;
  expect(written).toBeLessThan(1e8);
  server.close();
});
