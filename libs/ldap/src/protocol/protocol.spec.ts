import { BerReader } from 'ldapts';
import * as write from '../testing/messages';
import { DirectoryTree, isBaseDn } from '../tree/directory-tree';
import { KINDS } from '../tree/rules';
import { MalformedError } from './ber';
import { Framer } from './framer';
import { readRequest } from './requests';
import { writeEntry } from './responses';

const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');

describe('a request', () => {
  it.each([
    ['an indefinite length', '30 80 02 01 01 42 00 00 00'],
    ['a length that reads as negative', '30 0c 02 01 01 60 84 ff ff ff fa 02 01 03'],
    ['a part longer than its whole', '30 0c 02 01 01 60 07 02 01 03 04 09 80 00'],
    ['an empty number', '30 04 02 00 42 00'],
    ['a negative id', '30 05 02 01 ff 42 00'],
    ['the id 0', '30 05 02 01 00 42 00'],
    ['the tag of a response', '30 05 02 01 01 61 00'],
  ])('is malformed with %s', (_, bytes) => {
    expect(() => readRequest(hex(bytes))).toThrow(MalformedError);
  });

  it('may give its lengths in four bytes, as Windows does', () => {
    const bytes = hex('30 84 00000010 02 01 07 60 84 00000007 02 01 03 04 00 80 00');
    expect(readRequest(bytes)).toMatchObject({ id: 7, operation: { type: 'bind', version: 3 } });
  });

  it('is known to be too large by its header alone', () => {
    const framer = new Framer();
    framer.add(hex('30 84 ff ff ff ff'));
    expect(() => framer.take(1000)).toThrow('A message may have 1000 bytes.');
  });

  it('may have a filter of 32 levels and 2048 parts, and no more', () => {
    const leaf = write.filter('(uid=a)');
    const deep = (levels: number): Buffer =>
      levels > 1 ? write.element(0xa2, deep(levels - 1)) : leaf;
    const wide = (parts: number) => write.element(0xa1, ...Array(parts - 1).fill(leaf));
    const types = [deep(32), deep(33), wide(2048), wide(2049)].map(
      (filter) => readRequest(write.message(1, write.search('', filter))).operation.type,
    );
    expect(types).toEqual(['search', 'declined', 'search', 'declined']);
  });
});

it('writes a long entry whole, also where a default buffer would end with it', () => {
  for (let length = 65_490; length < 65_540; length++) {
    const bytes = writeEntry(1, 'cn=a', [['cn', ['x'.repeat(length)]]]);
    const reader = new BerReader(bytes);
    reader.readSequence();
    expect([reader.offset + reader.length, bytes.at(-1)]).toEqual([bytes.length, 0x78]);
  }
});

describe('a DN', () => {
  const tree = new DirectoryTree('o=Example\\, Inc.,c=AU');
  const base = 'o=Example\\, Inc.,c=AU';

  it.each([
    `uid=u1,ou=people,${base}`,
    'UID = U1 , OU=People , O=example\\2C  inc. ; C=au',
    'userid=\\75\\31,2.5.4.11=people,o="Example, Inc.",countryName=AU',
  ])('is the same person as %s', (dn) => {
    expect(tree.read(Buffer.from(dn))).toEqual({ kind: 'person', name: 'u1' });
  });

  it.each([
    `uid=u1+cn=x,ou=people,${base}`,
    `uid=u1\\,ou=people,${base}`,
    `uid=u1\\00,ou=people,${base}`,
    `uid=\u212a1,ou=people,${base}`,
    `cn=u1,ou=people,${base}`,
    `uid=u1,uid=u2,ou=people,${base}`,
    `cn=a,cn=b,ou=clients,${base}`,
    'uid=u1,ou=people,c=AU',
  ])('names nothing as %s', (dn) => {
    expect(tree.read(Buffer.from(dn))).toBeUndefined();
  });

  it.each(['u1', 'uid=u1,', 'uid=u\\1', 'uid=\\ff', '=u1', `uid=${'a'.repeat(1024)}`])(
    'is refused as %.20s',
    (dn) => expect(() => tree.read(Buffer.from(dn))).toThrow('not a DN'),
  );

  it('can be the base if it begins with a domain or an organisation', () => {
    const bases = [base, 'DC=example,dc=edu', 'example.edu', 'cn=Subschema', 'dc=', 'dc=a+o=b'];
    expect(bases.filter(isBaseDn)).toEqual(bases.slice(0, 2));
  });
});

it.each([
  ['20260302090000Z', '2026-03-02T09:00:00Z'],
  ['20260302090000.5Z', '2026-03-02T09:00:00.500Z'],
  ['202603022000+1100', '2026-03-02T09:00:00Z'],
  ['2026030208,5-01', '2026-03-02T09:30:00Z'],
])('reads the time %s', (written, instant) => {
  expect(KINDS.time.normal(written)).toBe(Date.parse(instant));
});
