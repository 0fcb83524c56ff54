import { useServer, withPrefix } from '../../libs/storage/src/testing/stores';
import { staffMember, Visitor } from '../testing/browserless';
import { follow, formOn } from '../testing/console';
import { World } from '../testing/world';
import { countOf, siblingOf } from './instances';

const server = useServer();

it('lets a form that reaches two instances act once, and shows its outcome on either', async () => {
  const a = await World.start({ PASSLEDGER_STORE_URL: withPrefix(server()) });
  await a.onboard('phished');
  const officer = await staffMember(a, 'officer', 'security');
  const b = siblingOf(a);
  await b.start();
  try {
    const cookie = `passledger_session=${officer.cookies.get('passledger_session')}`;
    const path = '/console/incidents/compromise';
    const { formToken, formTicket } = formOn(await officer.get(path));
    const fields = { formToken, formTicket, accountNames: 'phished', reason: 'Wave' };
    const outcomes = await Promise.all(
      [a, b, a, b].map((world) => {
        const visitor = new Visitor(world, { cookie });
        return follow(visitor, visitor.post(path, fields));
      }),
    );
    for (const { text } of outcomes) expect(text).toContain('Reported: 1');
    expect(await countOf(b, 'phished', 'CompromiseReported')).toBe(1);
  } finally {
    await Promise.all([a.destroy(), b.destroy()]);
  }
}, 60_000);
