import { StartError } from '../start-error';
import { loadDriver } from './load-driver';

const working = () =>
  class {
    close() {}
  };
class Unbuilt {
  constructor() {
    throw new Error('Could not locate the bindings file. Tried:\n → build/better_sqlite3.node');
  }
}
const [twelve, thirteen] = [working(), working()];
const installed = (packages: Record<string, unknown>) =>
  jest.fn((name: string) => {
    if (name in packages) return packages[name];
    throw new Error(`Cannot find module '${name}'`);
  });

describe('the SQLite driver', () => {
  it('is the release that ships its binaries, where Node can run it', () => {
    const load = installed({ 'better-sqlite3': twelve, 'better-sqlite3-13': thirteen });
    expect(loadDriver(load, 10)).toBe(thirteen);
  });

  it('is the older release on an older Node, which never touches the newer', () => {
    const load = installed({ 'better-sqlite3': twelve, 'better-sqlite3-13': thirteen });
    expect(loadDriver(load, 9)).toBe(twelve);
    expect(load).not.toHaveBeenCalledWith('better-sqlite3-13');
  });

  it('is never the older release on a newer Node', () => {
    const load = installed({ 'better-sqlite3': twelve });
    expect(() => loadDriver(load, 10)).toThrow(
      /module better-sqlite3-13 does not load.*compile one/s,
    );
  });

  it('is named with the reason and the remedy where its binary is missing', () => {
    const load = () => loadDriver(installed({ 'better-sqlite3': Unbuilt }), 9);
    expect(load).toThrow(StartError);
    expect(load).toThrow(
      /module better-sqlite3 does not load.*bindings file.*install script must run/s,
    );
    expect(load).not.toThrow('→');
  });
});
