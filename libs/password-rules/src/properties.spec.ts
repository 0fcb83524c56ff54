import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { checkPassword, checkShape, generatePassword } from '.';
import { STANDARD } from './testing/standard';

const RUNS = { seed: 13, numRuns: 300 };

const text = (maxLength: number) =>
  fc.oneof(
    ...(['grapheme-ascii', 'grapheme', 'binary'] as const).map((unit) =>
      fc.string({ unit, maxLength }),
    ),
  );
const owners = fc.record(
  {
    accountName: text(20),
    givenName: text(40),
    familyName: text(40),
    publicFacts: fc.array(text(40), { maxLength: 20 }),
  },
  { requiredKeys: [] },
);
const standards = fc
  .record({
    minLength: fc.integer({ min: 8, max: 128 }),
    maxLength: fc.oneof(fc.constant(64), fc.integer({ min: 64, max: 1024 })),
    minGroups: fc.integer({ min: 0, max: 4 }),
    organisationName: text(60),
    organisationWords: fc.array(text(12), { maxLength: 30 }),
  })
  .map((standard) => ({
    ...standard,
    maxLength: Math.max(standard.minLength, standard.maxLength),
  }));

describe('the checker', () => {
  it('adds to the shape rules, names each code once, and ignores the normal form', () => {
    fc.assert(
      fc.property(text(80), standards, owners, (password, standard, owner) => {
        const violations = checkPassword(password, standard, owner);
        expect(violations).toEqual(expect.arrayContaining(checkShape(password, standard)));
        expect(new Set(violations.map(({ code }) => code)).size).toBe(violations.length);
        expect(checkPassword(password.normalize('NFD'), standard, owner)).toEqual(violations);
      }),
      RUNS,
    );
  });

  it.each(['Wei Li', 'Bo Ng', 'Al Li'])(
    'refuses under 0.5%% of random passwords for %s',
    (name) => {
      const [givenName, familyName] = name.split(' ');
      const bytes = createHash('shake256', { outputLength: 40_000 }).update(name).digest();
      const passwords = String.fromCharCode(...bytes.map((byte) => 33 + (byte % 94))).match(
        /.{20}/g,
      )!;
      const refused = passwords.filter(
        (password) => checkPassword(password, STANDARD, { givenName, familyName }).length > 0,
      );
      expect(refused.length / passwords.length).toBeLessThan(0.005);
    },
  );

  it('finds a name of four letters or more in any text, and does not repeat it', () => {
    const names = fc.stringMatching(/^[a-zéøłßжя]{3,12}q$/);
    const disguises = fc.constantFrom<(name: string) => string>(
      (name) => name,
      (name) => name.toUpperCase(),
      (name) => [...name.replaceAll('ß', 'ss')].reverse().join(''),
      (name) => [...name.replaceAll('ß', 'ss')].join('.'),
      (name) => name.replaceAll('e', '3').replaceAll('a', '@'),
    );
    fc.assert(
      fc.property(names, disguises, text(10), text(10), (name, disguise, before, after) => {
        const violations = checkPassword(before + disguise(name) + after, STANDARD, {
          familyName: name,
        });
        expect(violations.map(({ code }) => code)).toContain('personal-name');
        expect(JSON.stringify(violations)).not.toContain(name);
      }),
      RUNS,
    );
  });
});

describe('clauses 14 and 17: the generator', () => {
  /** 23 letters and 6 digits, less the six bits that pay for up to 64 draws. */
  const bitsOf = (password: string) =>
    password.replace(/[^a-z]/gi, '').length * Math.log2(23) +
    password.replace(/\D/g, '').length * Math.log2(6) -
    6;

  it('meets every valid standard with the entropy asked for, and no look-alikes', () => {
    fc.assert(
      fc.property(standards, fc.integer({ min: 80, max: 256 }), owners, (standard, bits, owner) => {
        const password = generatePassword(standard, bits, owner);
        expect(checkPassword(password, standard, owner)).toEqual([]);
        expect(password).toMatch(/^[A-Z][a-z]{3,}(-[a-z]{4,})*-\d\d$/);
        expect(password).not.toMatch(/[ilo0125]/i);
        expect(bitsOf(password)).toBeGreaterThanOrEqual(bits);
      }),
      RUNS,
    );
  });

  it.each([80, 256])('fits %i bits into every exact length', (bits) => {
    for (let length = 64; length <= 128; length++) {
      const password = generatePassword(
        { ...STANDARD, minLength: length, maxLength: length },
        bits,
        {},
      );
      expect(password).toHaveLength(length);
      expect(bitsOf(password)).toBeGreaterThanOrEqual(bits);
    }
  });

  it('draws on the whole alphabet and does not repeat itself', () => {
    const passwords = Array.from({ length: 200 }, () => generatePassword(STANDARD, 80, {}));
    expect(new Set(passwords).size).toBe(200);
    expect(new Set(passwords.join('').toLowerCase().replaceAll('-', '')).size).toBe(23 + 6);
  });

  it('draws again when the checker refuses', () => {
    const organisationWords = ['33', '44', '66', '77', '88', '99'];
    for (let run = 0; run < 100; run++) {
      expect(generatePassword({ ...STANDARD, organisationWords }, 80, {})).not.toMatch(/(\d)\1$/);
    }
  });

  it('refuses to give less entropy than was asked for', () => {
    expect(() => generatePassword({ ...STANDARD, maxLength: 16 }, 80, {})).toThrow(/cannot hold/);
  });
});
