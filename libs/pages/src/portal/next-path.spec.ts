import type { FastifyRequest } from 'fastify';
import { nextOf } from './next-path';

const after = (next: string) => nextOf({ query: { next } } as FastifyRequest);

describe('the page after signing in', () => {
  it.each(['/sessions', '/console/accounts/a.okafor', '/console/accounts/_new'])(
    'may be %s',
    (path) => {
      expect(after(path)).toBe(path);
    },
  );

  it.each(['', '//example.org', '/\\example.org', 'https://example.org', '/a/../b'])(
    'may not be "%s"',
    (path) => {
      expect(after(path)).toBeUndefined();
    },
  );
});
