import type { Checkpoint } from '@passledger/domain';

export type FaultCode =
  | 'malformed'
  | 'edited'
  | 'out-of-sequence'
  | 'broken-stream'
  | 'damaged-in-store'
  | 'contradicts-checkpoint'
  | 'contradicts-earlier'
  | 'bad-signature'
  | 'wrong-key'
  | 'other-export'
  | 'truncated';

export interface Fault {
  readonly code: FaultCode;
  /** The first line that is, or may be, bad. */
  readonly line: number;
  /** Greater than `line` when the evidence only narrows the fault to a range. */
  readonly lastLine: number;
  readonly message: string;
}

export interface Verification {
  readonly intact: boolean;
  readonly fault: Fault | null;
  readonly installationId: string;
  /** How many events were read. */
  readonly events: number;
  /** The checkpoint that closes the export; null unless it is intact. */
  readonly checkpoint: Checkpoint | null;
  /** The earlier checkpoint that the export was compared with. */
  readonly since: Checkpoint | null;
  /** A key taken from the export proves little, since a forger can put in their own. */
  readonly key: { readonly fingerprint: string; readonly source: 'given' | 'export' } | null;
  /** The fingerprints of the keys that have replaced that one, in order. Absent if none has. */
  readonly laterKeys?: readonly string[];
}

export function faultAt(code: FaultCode, line: number, problem: string): Fault {
  return { code, line, lastLine: line, message: `Line ${line} ${problem}.` };
}

export function faultWithin(code: FaultCode, line: number, lastLine: number, why: string): Fault {
  const where =
    line < lastLine ? `between line ${line} and line ${lastLine}` : `at line ${lastLine}`;
  const message = `The log was altered ${where}: ${why}.`;
  return { code, line: Math.min(line, lastLine), lastLine, message };
}
