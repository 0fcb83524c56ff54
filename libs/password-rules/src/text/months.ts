/**
 * The folded names of each month: English, then German, Spanish, French, Italian, Dutch and
 * Portuguese. Asking `Intl` for them would map 12 MB of locale data.
 */
export const MONTH_NAMES: readonly (readonly string[])[] = [
  'january januar enero janvier gennaio januari janeiro',
  'february februar febrero fevrier febbraio februari fevereiro',
  'march marz marzo mars maart marco',
  'april abril avril aprile',
  'may mai mayo maggio mei maio',
  'june juni junio juin giugno junho',
  'july juli julio juillet luglio julho',
  'august agosto aout augustus',
  'september septiembre septembre settembre setembro',
  'october oktober octubre octobre ottobre outubro',
  'november noviembre novembre novembro',
  'december dezember diciembre decembre dicembre dezembro',
].map((names) => names.split(' '));
