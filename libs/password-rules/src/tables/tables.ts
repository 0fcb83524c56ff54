import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** A key's neighbours by direction, each without and with Shift. */
export type Keyboard = Readonly<Record<string, readonly (string | null)[]>>;

export interface CharacterTables {
  readonly keyboards: Record<'qwerty' | 'qwertz' | 'azerty' | 'jcuken' | 'keypad', Keyboard>;
  /** Each Latin spelling, with the letters of other scripts that have it. */
  readonly romanised: readonly (readonly [string, string])[];
  /** Tenths of a bit for a letter after two others, at the places that `trigramsOf` gives. */
  readonly trigrams: readonly number[];
}

export const WORDS_FILE = 'words.gz';
export const CHARACTERS_FILE = 'characters.json.gz';

/** A table that `make.ts` wrote. */
export function readTable(name: string): Buffer {
  const packed = readFileSync(join(__dirname, 'data', name));
  // A gzip file ends with its unpacked size. Unpacking into one chunk of that size saves a copy.
  return gunzipSync(packed, { chunkSize: packed.readUInt32LE(packed.length - 4) + 1 });
}
