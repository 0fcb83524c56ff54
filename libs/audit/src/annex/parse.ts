import type { Line } from '../export/lines';
import { isCheckpoint } from '../export/parse';
import { isObject, misfit, objectOf, shaped, text, whole, type Shape } from '../export/shapes';
import { UnreadableInputError } from '../unreadable-input';
import {
  ANNEX_FORMAT,
  ANNEX_VERSION,
  type AnnexClosing,
  type AnnexEntry,
  type AnnexHeader,
} from './format';

export interface Linked<Content> {
  readonly content: Content;
  readonly link: string;
}

export type ParsedAnnexLine =
  | ({ readonly kind: 'entry' } & Linked<AnnexEntry>)
  | { readonly kind: 'closing'; readonly closing: AnnexClosing }
  | { readonly kind: 'malformed'; readonly problem: string };

const textOrNull = (value: unknown): boolean => value === null || text(value);

const HEADER: Shape = {
  format: text,
  version: whole,
  checkpoint: isCheckpoint,
  publicKey: text,
  madeAt: text,
  from: textOrNull,
  to: textOrNull,
  link: text,
};
const CLOSING: Shape = { accessFrom: text, link: text, signature: text };
const ROW = Object.entries<Shape[string]>({
  occurredAt: text,
  accountName: textOrNull,
  action: text,
  result: text,
  caller: text,
  callerKind: text,
  address: textOrNull,
  request: (value) => value === undefined || text(value),
  lost: (value) => value === undefined || whole(value),
});
const ENTRIES = Object.entries<Shape[string]>({
  // A later release may add fields to a row. The link covers them like any other.
  access: (row) => isObject(row) && ROW.every(([name, fits]) => fits(row[name])),
  note: shaped({ id: text, stream: text, text }),
  absentNote: shaped({
    id: text,
    stream: text,
    cause: (value) => value === 'erased' || value === 'lost',
  }),
  erasure: shaped({ accountName: text, erasedAt: text }),
}).map(([name, fits]) => ({ name, shape: { [name]: fits, link: text } }));

export function notAnAnnex(why: string): Error {
  return new UnreadableInputError(`This is not a Passledger annex: ${why}.`);
}

export function parseAnnexHeader(line: Line): Linked<AnnexHeader> {
  const fields = objectOf(line);
  if (typeof fields === 'string') throw notAnAnnex(`line ${line.number} ${fields}`);
  if (fields.format !== ANNEX_FORMAT) {
    throw notAnAnnex(`line ${line.number} is not an annex's header`);
  }
  if (whole(fields.version) && fields.version !== ANNEX_VERSION) {
    throw new UnreadableInputError(
      `Line ${line.number} says that the annex has format version ${String(fields.version)}. This release reads version ${ANNEX_VERSION}: upgrade Passledger.`,
    );
  }
  const problem = misfit(fields, HEADER, 'annex');
  if (problem) throw notAnAnnex(`line ${line.number} ${problem}`);
  const { link, ...content } = fields;
  return { content, link } as unknown as Linked<AnnexHeader>;
}

export function parseAnnexLine(line: Line): ParsedAnnexLine {
  const fields = objectOf(line);
  if (typeof fields === 'string') return { kind: 'malformed', problem: fields };
  const shape = 'signature' in fields ? CLOSING : ENTRIES.find(({ name }) => name in fields)?.shape;
  const problem = shape ? misfit(fields, shape, 'annex') : 'is no kind of line that an annex has';
  if (problem) return { kind: 'malformed', problem };
  if (shape === CLOSING) return { kind: 'closing', closing: fields as unknown as AnnexClosing };
  const { link, ...content } = fields;
  return { kind: 'entry', content: content as unknown as AnnexEntry, link: link as string };
}
