import { CHARACTERS_FILE, type CharacterTables, readTable } from './tables';

export const CHARACTERS = JSON.parse(readTable(CHARACTERS_FILE).toString()) as CharacterTables;
