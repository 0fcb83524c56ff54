import { PASSWORD, type World } from './world';

/** Proposes a recovery address, and resolves to the token of the link that goes to it alone. */
export async function addressToken(
  world: World,
  key: string,
  address: string,
  currentPassword = PASSWORD,
) {
  const mails = await world.mailsDuring(() =>
    world.must('POST', '/v1/portal/recovery-address', { address, currentPassword }, { key }),
  );
  const links = mails.filter(({ subject }) => subject === 'Confirm your recovery address');
  expect(links).toMatchObject([{ to: address }]);
  return /^http\S+\/(\S+)$/m.exec(links[0].text)![1];
}

export async function setOwnAddress(world: World, key: string, address: string, password?: string) {
  const token = await addressToken(world, key, address, password);
  await world.must('POST', '/v1/portal/recovery-address/confirmation', { token }, { key });
}
