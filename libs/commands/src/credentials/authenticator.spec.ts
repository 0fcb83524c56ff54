import { authenticatorUri, stepOf } from './authenticator';

/** The ASCII digits 1234567890, twice. */
const SECRET = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
const at = (seconds: number) => new Date(seconds * 1000).toISOString();

// RFC 6238, appendix B, for SHA-1. Six digits are the last six of its eight.
it.each([
  [59, '287082', 0x1],
  [1111111109, '081804', 0x23523ec],
  [1111111111, '050471', 0x23523ed],
  [1234567890, '005924', 0x273ef07],
  [2000000000, '279037', 0x3f940aa],
  [20000000000, '353130', 0x27bc86aa],
])('at %i seconds takes %s', (seconds, code, step) => {
  expect([-30, 0, 30, 60].map((off) => stepOf(SECRET, code, at(seconds + off)))).toEqual([
    step,
    step,
    step,
    undefined,
  ]);
});

it.each(['', '5924', '89005924', '00592é'])('takes no code such as "%s"', (code) => {
  expect(stepOf(SECRET, code, at(1234567890))).toBeUndefined();
});

it("keeps an organisation's name out of the rest of the URI", () => {
  const { pathname, searchParams } = new URL(authenticatorUri(SECRET, 'R&D: 大学?secret=A', 'u1'));
  expect(decodeURIComponent(pathname)).toBe('/R&D  大学?secret=A:u1');
  expect(searchParams.getAll('secret')).toEqual([SECRET]);
});
