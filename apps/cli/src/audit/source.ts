import type { PassledgerClient } from '@passledger/client';
import { canonicalName, NAME_RULE } from '@passledger/domain';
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

export function publicKeyOption(): Option {
  return new Option(
    '--public-key <pem-file>',
    'with --file: also prove that it came from the service',
  );
}

export function accountNamed(text: string): string {
  const name = canonicalName(text);
  if (name === undefined) throw new Error(`An account name is ${NAME_RULE}.`);
  return name;
}

export function clientFrom(connect: Connect | undefined, flags: SourceFlags): PassledgerClient {
  if (flags.publicKey !== undefined || !connect)
    throw new Error('--public-key checks an export: give --file too.');
  return connect();
}

/** Call it only once the export has verified: a key that did not sign it has failed by then. */
export function originOf({ file, publicKey }: SourceFlags): 'service' | 'proven' | 'unproven' {
  if (file === undefined) return 'service';
  return publicKey === undefined ? 'unproven' : 'proven';
}
