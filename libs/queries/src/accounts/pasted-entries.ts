import { normalForm } from '@passledger/domain';
import addressparser from 'nodemailer/lib/addressparser';

export interface PastedEntry {
  readonly text: string;
  /** The account name or address, without what a mail program or a spreadsheet puts around it. */
  readonly wanted: string;
  /** The unquoted words beside an address. They are a person's name, unless a comma is missing. */
  readonly nameWords: readonly string[];
}

/** Ends at a separator outside quotes, or after the bracket that closes an address. */
const PIECE = /(?:"[^"]*"|[^,;、\t\r\n>])+>?|>/g;
const WORD = /(?:"[^"]*"|\S)+/g;

/**
 * Cuts pasted text into entries, and drops no word of it. We cut before we call the address parser,
 * because it would take `u1, u2, Jo <jo@example.edu>` for one person with a long name.
 */
export function entriesIn(pasted: string): PastedEntry[] {
  return (normalForm(pasted, 'NFKC').match(PIECE) ?? []).flatMap(
    (piece) => mailboxIn(piece.trim()) ?? (piece.match(WORD) ?? []).map(wordEntry),
  );
}

/** Reads `Jo Vale <jo@example.edu>` or `jo@example.edu (Jo Vale)`, and other addresses beside it. */
function mailboxIn(text: string): PastedEntry[] | undefined {
  if (!/[>)]$/.test(text)) return undefined;
  const [mailbox] = addressparser(text.replace('<mailto:', '<'), { flatten: true });
  // The parser finds no address in `Jo Vale <u1>`, where the brackets hold an account name.
  const wanted = /<([^<>@]+)>$/.exec(text)?.[1]?.trim() ?? mailbox?.address;
  if (!wanted || !text.includes(wanted)) return undefined;
  const others = text
    .replace(/"[^"]*"/g, ' ')
    .split(/[\s<>():]+/)
    .filter((word) => word !== '' && word !== wanted);
  return [
    ...others.filter((word) => word.includes('@')).map(wordEntry),
    { text, wanted, nameWords: others.filter((word) => !word.includes('@')) },
  ];
}

function wordEntry(text: string): PastedEntry {
  return { text, wanted: text.replace(/^"(.*)"$/, '$1').trim(), nameWords: [] };
}
