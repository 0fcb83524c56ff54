import type { Checkpoint, Handover } from '@passledger/domain';
import { UnreadableInputError } from '../unreadable-input';
import {
  FIRST_VERSION,
  FORMAT,
  MAX_LINE_LENGTH,
  ROTATED_VERSION,
  type Closing,
  type DamagedClosing,
  type EventLine,
  type Header,
} from './format';
import type { Line } from './lines';

type Fields = Record<string, unknown>;
type Shape = Record<string, (value: unknown) => boolean>;

export type Parsed =
  | { readonly kind: 'event'; readonly event: EventLine }
  | { readonly kind: 'closing'; readonly closing: Closing | DamagedClosing }
  | { readonly kind: 'malformed'; readonly problem: string };

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const text = (value: unknown): boolean => typeof value === 'string';
const whole = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const shaped = (shape: Shape) => (value: unknown) => isObject(value) && !misfit(value, shape);

const HEADER: Shape = { format: text, version: whole, installationId: text };
const CHECKPOINT: Shape = {
  installationId: text,
  count: whole,
  digest: text,
  signedAt: text,
  signature: text,
};
const HANDOVER: Shape = { installationId: text, publicKey: text, signature: text };
const EVENT: Shape = {
  id: text,
  stream: text,
  revision: whole,
  position: whole,
  type: text,
  occurredAt: text,
  actor: isObject,
  data: isObject,
  version: whole,
  correlationId: text,
  previousHash: (value) => value === null || text(value),
  hash: text,
  link: text,
  damage: (value) => value === undefined || text(value),
};
const CLOSING: Shape = { checkpoint: shaped(CHECKPOINT), link: text, signature: text };
const DAMAGED_CLOSING: Shape = {
  checkpoint: (value) => value === null,
  damage: shaped({ stream: text, revision: whole, fault: text }),
};

/** Says how the fields differ from the shape. Extra ones are refused, as nothing signs them. */
function misfit(fields: Fields, shape: Shape): string | undefined {
  for (const name in shape) {
    if (!shape[name]?.(fields[name])) return `has no valid "${name}"`;
  }
  const extra = Object.keys(fields).find((name) => !Object.hasOwn(shape, name));
  return extra === undefined ? undefined : `has a field "${extra.slice(0, 40)}" that no export has`;
}

export function isCheckpoint(value: unknown): value is Checkpoint {
  return shaped(CHECKPOINT)(value);
}

export function isHandover(value: unknown): value is Handover {
  return shaped(HANDOVER)(value);
}

function countNames(json: string): number {
  return (json.match(/"[^"\\]*(?:\\.[^"\\]*)*"\s*:?/g) ?? []).filter((s) => s.endsWith(':')).length;
}

/** The line's object, or what is wrong with it. */
function objectOf({ text: json }: Line): Fields | string {
  if (json === null) return `is longer than the limit of ${MAX_LINE_LENGTH} characters`;
  try {
    const value: unknown = JSON.parse(json);
    if (!isObject(value)) return 'is not a JSON object';
    // Refuse a repeated field: the hash would cover the last value, but a person reads the first.
    const again = JSON.stringify(value);
    return again === json || countNames(again) === countNames(json) ? value : 'repeats a field';
  } catch {
    return 'is not a whole JSON object';
  }
}

export function parseHeader(line: Line): Header {
  const notAnExport = (why: string): Error =>
    new UnreadableInputError(`This is not a Passledger audit export: ${why}.`);
  const fields = objectOf(line);
  if (typeof fields === 'string') throw notAnExport(`line ${line.number} ${fields}`);
  if (fields.format !== FORMAT) throw notAnExport(`line ${line.number} is not an export's header`);
  const isKnown = fields.version === FIRST_VERSION || fields.version === ROTATED_VERSION;
  if (whole(fields.version) && !isKnown) {
    throw new UnreadableInputError(
      `Line ${line.number} says that the export has format version ${String(fields.version)}. This release reads versions ${FIRST_VERSION} and ${ROTATED_VERSION}: upgrade Passledger.`,
    );
  }
  const problem = misfit(fields, HEADER);
  if (problem) throw notAnExport(`line ${line.number} ${problem}`);
  return fields as unknown as Header;
}

export function parseLine(line: Line): Parsed {
  const fields = objectOf(line);
  if (typeof fields === 'string') return { kind: 'malformed', problem: fields };
  const isClosing = 'checkpoint' in fields;
  const closingShape = fields.checkpoint ? CLOSING : DAMAGED_CLOSING;
  const problem = misfit(fields, isClosing ? closingShape : EVENT);
  if (problem) return { kind: 'malformed', problem };
  return isClosing
    ? { kind: 'closing', closing: fields as unknown as Closing }
    : { kind: 'event', event: fields as unknown as EventLine };
}
