import type { PassledgerClient } from '@passledger/client';
import { Option } from 'commander';

/** Reaches the service. The auditor's script has no such function, and so holds no client. */
export type Connect = () => PassledgerClient;

export interface SourceFlags {
  readonly file?: string;
  readonly publicKey?: string;
}

export function fileOption(connect: Connect | undefined): Option {
  return connect
    ? new Option('--file <export>', 'read an export instead of asking the service')
    : new Option('--file <export>', 'the export to read').makeOptionMandatory();
}

export function clientFrom(connect: Connect | undefined, flags: SourceFlags): PassledgerClient {
  if (flags.publicKey !== undefined || !connect)
    throw new Error('--public-key checks an export: give --file too.');
  return connect();
}
