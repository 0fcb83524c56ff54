import fc from 'fast-check';
import type { DirectoryPerson, Lookup } from '../../queries/src/directory/directory-people';
import { Elements, MalformedError } from './protocol/ber';
import { formatDn, parseDn } from './protocol/dn';
import { readFilter } from './protocol/filter';
import { Framer } from './protocol/framer';
import { readRequest } from './protocol/requests';
import { DirectoryTree } from './tree/directory-tree';
import { personEntry } from './tree/entries';
import { lookupsFor, membersNamedIn } from './tree/lookups';
import { Matcher } from './tree/matching';
import * as write from './testing/messages';

/** With a length, the properties share it, and each run has a new seed, which a failure prints. */
const SECONDS = Number(process.env.PASSLEDGER_TEST_FUZZ_SECONDS ?? 0);
const PROPERTIES = 6;
const SEED = Number(process.env.PASSLEDGER_TEST_SEED ?? (SECONDS ? Date.now() : 4511));

function holds(title: string, property: fc.IProperty<any>) {
  const share = (SECONDS * 1000) / PROPERTIES;
  const length = SECONDS ? { numRuns: 1e9, interruptAfterTimeLimit: share } : { numRuns: 1000 };
  it(title, () => fc.assert(property, { seed: SEED, ...length }), share + 60_000);
}

const tree = new DirectoryTree('dc=example,dc=edu');
const PEOPLE = 'ou=people,dc=example,dc=edu';

const mira: DirectoryPerson = {
  accountName: 'u1',
  givenName: 'Mira',
  familyName: 'Ökonkwo',
  email: 'Mira@example.edu',
  posix: { uidNumber: 70, gidNumber: 7, homeDirectory: '/home/u1' },
  entryUuid: '0f8fad5b-d9cb-469f-a165-70867728950e',
  createdAt: '2026-03-02T09:00:00.000Z',
  modifiedAt: '2026-03-03T09:00:00.000Z',
  passwordChosenAt: null,
  systems: ['wifi'],
  isBarred: false,
};
const entry = personEntry(tree, mira);

const bytes = fc.uint8Array({ maxLength: 40 }).map((each) => Buffer.from(each));
const held = Object.entries(entry.values).flatMap(([name, values]) =>
  values.map((value) => [name, value]),
);
const spelled = (word: string) => fc.constantFrom(word, word.toUpperCase(), ` ${word} `);
const assertion = fc.oneof(
  fc
    .constantFrom(...held)
    .chain(([name, value]) => fc.tuple(fc.constantFrom(name, name.toUpperCase()), spelled(value))),
  fc.tuple(
    fc.constantFrom(...held.map(([name]) => name), 'member', 'userPassword', '__proto__', ''),
    fc.oneof(fc.constantFrom(...held.map(([, value]) => value), '070', 'posixGroup'), bytes),
  ),
);

const { element, text } = write;
const { filter } = fc.letrec<{ filter: Buffer }>((tie) => ({
  filter: fc.oneof(
    { maxDepth: 5 },
    fc
      .tuple(fc.constantFrom(0xa3, 0xa3, 0xa3, 0xa5, 0xa6, 0xa8, 0xaf), assertion)
      .map(([tag, pair]) => element(tag, ...pair.map(text))),
    assertion.map(([name]) => element(0x87, name)),
    fc
      .tuple(assertion, fc.subarray([0x80, 0x81, 0x82], { minLength: 1 }), fc.nat(3))
      .map(([[name, value], tags, length]) => {
        const pieces = tags.map((tag) => element(tag, value.slice(0, length)));
        return element(0xa4, text(name), element(0x30, ...pieces));
      }),
    fc
      .tuple(assertion, fc.constantFrom('', 'caseExactMatch', '2.5.13.2', '1.2.3'))
      .map(([[name, value], rule]) =>
        element(0xa9, rule && element(0x81, rule), element(0x82, name), element(0x83, value)),
      ),
    fc
      .tuple(fc.constantFrom(0xa0, 0xa1), fc.array(tie('filter'), { maxLength: 3 }))
      .map(([tag, filters]) => element(tag, ...filters)),
    tie('filter').map((each) => element(0xa2, each)),
  ),
}));

const request = fc
  .tuple(
    fc.integer({ min: 1, max: 2 ** 31 - 1 }),
    fc.oneof(
      filter.map((each) => write.search(PEOPLE, each, { attributes: ['cn', '+'] })),
      bytes.map((password) => write.bind(entry.dn, password)),
      bytes.map((value) => write.compare(entry.dn, 'cn', value)),
      bytes.map((next) => write.passwordModify(entry.dn, 'old', next)),
      fc.constantFrom(write.WHO_AM_I, write.START_TLS, write.abandon(1), element(0x4a, entry.dn)),
    ),
    fc.subarray([write.POLICY, write.paging(5, '1:2:u1'), write.control('1.2.3')]),
  )
  .map(([id, operation, controls]) => write.message(id, operation, ...controls));

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x30, 0x7f, 0x80, 0x81, 0x84, 0xa2, 0xff));
const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(byte, { maxLength: 5 }));
const damaged = fc
  .tuple(request, fc.array(edit, { minLength: 1, maxLength: 4 }))
  .map(([whole, edits]) => {
    const all = [...whole];
    for (const [at, cut, added] of edits) {
      all.splice(at % (all.length || 1), cut === 2 ? added.length : cut, ...added);
    }
    return Buffer.from(all);
  });

const read = (encoded: Buffer) => readFilter(new Elements(encoded));
const outcomeOf = (encoded: Buffer) => new Matcher(tree).compile(read(encoded))(entry);

describe('the decoder', () => {
  holds(
    'finds the same messages wherever the stream is cut',
    fc.property(
      fc.array(request, { maxLength: 4 }),
      fc.integer({ min: 1, max: 300 }),
      (sent, size) => {
        const [stream, framer, found] = [Buffer.concat(sent), new Framer(), [] as Buffer[]];
        for (let at = 0; at < stream.length; at += size) {
          framer.add(stream.subarray(at, at + size));
          for (let next; (next = framer.take(1e6));) found.push(next);
        }
        expect(found.map((each) => each.toString('hex'))).toEqual(
          sent.map((each) => each.toString('hex')),
        );
        for (const each of found) expect(() => readRequest(each)).not.toThrow();
      },
    ),
  );

  holds(
    'either calls damaged bytes malformed, or gives a request that can be worked on',
    fc.property(fc.oneof(damaged, damaged, bytes), (input) => {
      const framer = new Framer();
      framer.add(input);
      try {
        const whole = framer.take(1e6);
        const operation = whole && readRequest(whole).operation;
        if (operation?.type !== 'search') return;
        tree.find(operation.base);
        lookupsFor(operation.filter, tree);
        membersNamedIn(operation.filter, tree);
        new Matcher(tree).compile(operation.filter)(entry);
      } catch (error) {
        expect(error).toBeInstanceOf(MalformedError);
      }
    }),
  );
});

describe('a filter', () => {
  const finds = ({ accountName, prefix, system, clues = [] }: Lookup) =>
    (accountName ?? 'u1') === 'u1' &&
    'u1'.startsWith(prefix ?? '') &&
    (system ?? 'wifi') === 'wifi' &&
    clues.every(({ by, value }) => {
      const known = { ...mira, ...mira.posix, mail: mira.email, name: 'Mira Ökonkwo' }[by];
      const words = String(known).toLowerCase().split(' ');
      return String(value)
        .toLowerCase()
        .trim()
        .split(/ +/)
        .every((word) => words.includes(word));
    });

  holds(
    'never matches someone whom its look-ups would miss',
    fc.property(filter, (encoded) => {
      fc.pre(outcomeOf(encoded) === true);
      expect(lookupsFor(read(encoded), tree).some(finds)).toBe(true);
    }),
  );

  holds(
    "keeps De Morgan's law, undecided parts included",
    fc.property(fc.array(filter, { maxLength: 3 }), (parts) => {
      const negated = parts.map((part) => element(0xa2, part));
      expect(outcomeOf(element(0xa2, element(0xa0, ...parts)))).toBe(
        outcomeOf(element(0xa1, ...negated)),
      );
    }),
  );
});

describe('a DN', () => {
  const piece = fc.oneof(
    fc.constantFrom(...' ,+;="\\#<>\0', '\\2c', '\\c3', 'uid=', 'ou=', 'u1', `,${PEOPLE}`),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const awkward = fc.string({ unit: piece, maxLength: 6 });
  const pair = fc.record(
    { type: fc.constantFrom('uid', 'OU', '2.5.4.3'), value: awkward },
    { noNullPrototype: true },
  );

  holds(
    'is read as it was written, whatever its values hold',
    fc.property(
      fc.array(fc.array(pair, { minLength: 1, maxLength: 2 }), { maxLength: 3 }),
      (dn) => {
        expect(parseDn(formatDn(dn))).toEqual(dn);
      },
    ),
  );

  holds(
    'names a person only by a canonical name, and means the same when written again',
    fc.property(awkward, awkward, (before, after) => {
      const dn = parseDn(`uid=${before}u1${after},${PEOPLE}`);
      if (dn) expect(parseDn(formatDn(dn)) ?? dn).toEqual(dn);
      const node = tree.of(dn);
      if (node)
        expect(node).toEqual({ kind: 'person', name: expect.stringMatching(/^[a-z\d._@-]+$/) });
    }),
  );
});
