import { HOUR } from '@passledger/domain';
import { secretOn, Visitor, type Shown } from '../testing/browserless';
import { PASSWORD, World } from '../testing/world';

describe('the claim page', () => {
  let world: World;
  beforeAll(async () => (world = await World.start()));
  afterAll(() => world.destroy());

  async function linkFor(accountName: string, details = {}) {
    await world.register(accountName, details);
    await world.must('POST', `/v1/accounts/${accountName}/initial-password`, {});
    return `/claim/${await world.linkToken(accountName)}`;
  }

  it('spends nothing when opened, and shows the password once when its one button is pressed', async () => {
    const link = await linkFor('u100');
    const visitor = new Visitor(world);
    const before = await world.events('u100');
    await visitor.get(link);
    const offer = await visitor.get(link);
    expect(offer.html.match(/<button/g)).toHaveLength(1);
    expect(offer.headers.get('referrer-policy')).toBe('no-referrer');
    expect(visitor.cookies.size).toBe(0);
    expect(await world.events('u100')).toEqual(before);

    const shown = await visitor.post(link);
    expect(shown.headers.get('cache-control')).toBe('no-store');
    expect(shown.html).toContain('translate="no"');
    expect((await world.signIn('u100', secretOn(shown))).status).toBe(201);

    const again = await visitor.post(link);
    expect([again.status, again.text]).toEqual([
      410,
      expect.stringContaining('Look for a newer mail'),
    ]);
    const logs = world.logs.join('');
    for (const secret of [link.slice('/claim/'.length), visitor.formToken, secretOn(shown)]) {
      expect(logs).not.toContain(secret);
    }
  });

  it("speaks the account's language to the holder of a live link, and to no one else", async () => {
    const languageOf = ({ html }: Shown) => /<html lang="([^"]+)"/.exec(html)![1];
    const link = await linkFor('u102', { locale: 'zh-Hans' });
    const visitor = new Visitor(world, { 'accept-language': 'en' });
    expect(languageOf(await new Visitor(world).get(`${link}?language=en`))).toBe('en');
    expect(languageOf(await visitor.get(link))).toBe('zh-Hans');
    const shown = await visitor.post(link);
    expect(languageOf(shown)).toBe('zh-Hans');
    expect(languageOf(await visitor.get(link))).toBe('en');

    await world.choose('u102', secretOn(shown), PASSWORD);
    const recovery = `/recover/${await world.recoveryToken('u102')}`;
    expect(languageOf(await visitor.get(recovery))).toBe('zh-Hans');
    expect(languageOf(await visitor.post(recovery))).toBe('zh-Hans');
    expect(languageOf(await visitor.get('/sign-in?account=u102'))).toBe('en');
    world.clock.advance(HOUR);
    expect(languageOf(await visitor.get(recovery))).toBe('en');
    expect(visitor.cookies.has('passledger_language')).toBe(false);
  });

  it('is not spent by a POST that did not come from the page', async () => {
    const link = await linkFor('u101');
    const visitor = new Visitor(world);
    expect((await visitor.post(link)).status).toBe(403);
    expect((await visitor.submit(link)).status).toBe(200);
  });
});
