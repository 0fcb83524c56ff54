import { uidOf } from './details';
import { keyOf } from './fields';
import { plainDn } from './marks';

// A pattern that started again at each character of such a run would take many minutes over it.
const run = (sign: string) => sign.repeat(2 ** 20);

it('reads a heading with a long run of spaces or of open brackets', () => {
  expect(keyOf(`Mail${run(' ')}[Required]`)).toBe('mail');
  expect(keyOf(`Mail${run('[')}x`)).toBe('mailx');
});

it('reads a DN with a long run of spaces', () => {
  expect(plainDn(`CN = a${run(' ')}b ,${run(' ')}O=c`)).toBe(`cn=a${run(' ')}b,o=c`);
  expect(uidOf(`uid=${run(' ')}\\`)).toBeUndefined();
  expect(uidOf(`uid=${run(' ')}ada,o=c`)).toBe('ada');
});
