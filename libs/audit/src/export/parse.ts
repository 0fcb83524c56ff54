import type { Checkpoint, Handover } from '@passledger/domain';
import { UnreadableInputError } from '../unreadable-input';
import {
  FIRST_VERSION,
  FORMAT,
  ROTATED_VERSION,
  type Closing,
  type DamagedClosing,
  type EventLine,
  type Header,
} from './format';
import type { Line } from './lines';
import { isObject, misfit, objectOf, shaped, text, whole, type Shape } from './shapes';

export type Parsed =
  | { readonly kind: 'event'; readonly event: EventLine }
  | { readonly kind: 'closing'; readonly closing: Closing | DamagedClosing }
  | { readonly kind: 'malformed'; readonly problem: string };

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

export function isCheckpoint(value: unknown): value is Checkpoint {
  return shaped(CHECKPOINT)(value);
}

export function isHandover(value: unknown): value is Handover {
  return shaped(HANDOVER)(value);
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
