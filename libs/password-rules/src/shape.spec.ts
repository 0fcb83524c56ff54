import { checkShape, normalise } from './shape';
import { STANDARD } from './testing/standard';

const codes = (password: string, standard = STANDARD) =>
  checkShape(password, standard).map(({ code }) => code);

describe('normalise', () => {
  it('composes accents and changes nothing else', () => {
    expect(normalise(' Cafe\u0301 ﬁＡ ')).toBe(' Caf\u00e9 ﬁＡ ');
  });
});

describe('clause 13a: length', () => {
  it.each([
    ['nine characters', 'Ab1xxxxxx', ['too-short']],
    ['ten', 'Ab1xxxxxxx', []],
    ['seven code points in ten units', 'Ab1!🌲🌲🌲', ['too-short']],
    ['nine once composed', 'Ab1xxxxxe\u0301', ['too-short']],
    ['ten with the spaces at its ends', '   Ab1x   ', []],
    ['256 code points', `Ab1${'🌲'.repeat(253)}`, []],
    ['256 once composed', `Ab1${'ᾂ'.normalize('NFD').repeat(253)}`, []],
    ['257', `Ab1${'x'.repeat(254)}`, ['too-long']],
    ['64 KiB of combining marks', `Ab1${'\u0301\u0316'.repeat(16_384)}`, ['too-long']],
  ])('%s', (_, password, expected) => expect(codes(password)).toEqual(expected));

  it.each(['\0', '\t', '\n', '\x7f', '\x85', '\ud83c', '\udf32'])('refuses %j', (character) => {
    expect(codes(`Kettle-41${character}drum`)).toEqual(['invalid-characters']);
  });

  it('allows the joiner inside an emoji', () => expect(codes('Kettle-41👩‍🔬')).toEqual([]));
});

describe('clause 13b: groups', () => {
  it.each(['A', ' ', '-', '_', '~', 'é', '密', '🌲'])('counts %j as a third group', (character) => {
    expect(codes('kettledrum41')).toEqual(['too-few-groups']);
    expect(codes(`kettledrum41${character}`)).toEqual([]);
  });

  it('counts everything beyond ASCII as one group', () => {
    expect(codes('kettleÉé密🌲٣')).toEqual(['too-few-groups']);
  });

  it('asks for none when the standard does not', () => {
    expect(codes('kettledrumriver', { ...STANDARD, minGroups: 0 })).toEqual([]);
  });
});
