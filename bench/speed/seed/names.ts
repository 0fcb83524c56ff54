import { hash } from 'node:crypto';
import type { Person } from '@passledger/domain';

const SYLLABLES = 'ma ri ko le an so vé ta ni ul be do ga hi jo fë'.split(' ');
const FAMILIES = '王李张刘陈杨';
const CHARACTERS = '伟芳娜敏静丽强磊军洋勇艳杰娟涛明超秀霞平刚桂英华';

/** One in three is Chinese, from few characters: each family name has one account in eighteen. */
export function personOf(accountName: string): Required<Pick<Person, 'givenName' | 'familyName'>> {
  const bytes = hash('sha256', accountName, 'buffer');
  const pick = (from: ArrayLike<string>, ...places: number[]): string =>
    places.map((place) => from[bytes.readUInt8(place) % from.length]).join('');
  return bytes.readUInt8(0) % 3 === 0
    ? { givenName: pick(CHARACTERS, 1, 2), familyName: pick(FAMILIES, 3) }
    : { givenName: pick(SYLLABLES, 1, 2), familyName: pick(SYLLABLES, 3, 4, 5) };
}
