import { Lease, TERM_MS } from './lease';
import { LivenessProbe } from './liveness-probe';
import { newStore } from './testing/open-ledger';
import type { Vault } from './vault';

describe('a roll call', () => {
  let store: ReturnType<typeof newStore>;
  let vault: Vault;
  let lease: Lease;
  let instance: LivenessProbe;

  beforeEach(async () => {
    store = newStore();
    ({ vault } = await store.open());
    lease = new Lease(vault, LivenessProbe.jobOf('a'));
    instance = new LivenessProbe(vault, lease);
    await instance.answer();
  });
  afterEach(() => jest.restoreAllMocks());
  afterEach(() => store.remove());

  const letLapse = () => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * TERM_MS);

  it('costs an instance no write until it is made', async () => {
    letLapse();
    const put = jest.spyOn(vault, 'put');
    await instance.answer();
    expect(put).not.toHaveBeenCalled();
  });

  it('finds an instance that has just started', async () => {
    expect(await LivenessProbe.findsAnyone(vault)).toBe(true);
  });

  it('finds an instance whose lease lapsed long ago', async () => {
    letLapse();
    const answering = setInterval(() => void instance.answer(), 20);
    expect(await LivenessProbe.findsAnyone(vault).finally(() => clearInterval(answering))).toBe(
      true,
    );
  });

  it('gives up on an instance that has died', async () => {
    letLapse();
    expect(await LivenessProbe.findsAnyone(vault, 30)).toBe(false);
  });

  it('is not made after a clean stop', async () => {
    letLapse();
    await lease.release();
    expect(await LivenessProbe.findsAnyone(vault)).toBe(false);
    expect(await vault.get('leases', 'roll-call')).toBeUndefined();
  });
});
