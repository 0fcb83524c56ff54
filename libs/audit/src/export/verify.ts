import type { KeyObject } from 'node:crypto';
import type { Checkpoint } from '@passledger/domain';
import { Chain } from '../chain';
import { ScratchDatabase } from '../scratch';
import { isSignedBy } from '../signatures';
import { UnreadableInputError } from '../unreadable-input';
import type { EventLine } from './format';
import { linesOf, type Bytes } from './lines';
import { isCheckpoint, parseHeader, parseLine } from './parse';
import { isObject } from './shapes';
import { SigningKeys } from './signing-keys';
import type { Verification } from './verification';
import { ExportVerifier, type EarlierEvidence } from './verifier';

export interface ReadOptions {
  /** Without a key, the export is checked only against the key inside it. */
  readonly publicKey?: KeyObject;
  /** If this is given, reading continues past a fault, so it may receive forged events. */
  readonly onEvent?: (event: EventLine, line: number) => void;
}

/** Verifies an export in one pass. Throws `UnreadableInputError` if the file is not an export. */
export async function verifyExport(bytes: Bytes, options: ReadOptions): Promise<Verification> {
  return withChain((chain) => read(bytes, chain, new SigningKeys(options.publicKey), options));
}

/** Also proves that the log has only grown since a checkpoint from the API or from `--json`. */
export async function verifySinceCheckpoint(
  bytes: Bytes,
  kept: unknown,
  publicKey: KeyObject,
): Promise<Verification> {
  const checkpoint = isObject(kept) && 'checkpoint' in kept ? kept.checkpoint : kept;
  if (!isCheckpoint(checkpoint)) {
    throw new UnreadableInputError('The earlier file is neither a checkpoint nor an export.');
  }
  const signers = new SigningKeys(publicKey);
  const result = await withChain((chain) =>
    read(bytes, chain, signers, { earlier: { checkpoint } }),
  );
  if (isSignedByAny(checkpoint, [publicKey, ...signers.keys])) return result;
  throw new UnreadableInputError(`The earlier checkpoint ${UNKNOWN_SIGNER}`);
}

/** Also proves that the log has only grown since an earlier export, or names the changed line. */
export async function verifySinceExport(
  bytes: Bytes,
  kept: Bytes,
  publicKey: KeyObject,
): Promise<Verification> {
  return withChain(async (keptChain) => {
    // The earlier export is checked with its own keys, since it may predate the given key.
    const keptSigners = new SigningKeys();
    const { checkpoint, fault } = await read(kept, keptChain, keptSigners, {});
    if (!checkpoint) {
      throw new UnreadableInputError(`The earlier export does not verify. ${fault?.message ?? ''}`);
    }
    const signers = new SigningKeys(publicKey);
    const earlier = { checkpoint, chain: keptChain };
    const result = await withChain((chain) => read(bytes, chain, signers, { earlier }));
    if (keptSigners.includes(publicKey) || isSignedByAny(checkpoint, [publicKey, ...signers.keys]))
      return result;
    throw new UnreadableInputError(`The earlier export does not verify. It ${UNKNOWN_SIGNER}`);
  });
}

const UNKNOWN_SIGNER =
  'is not signed with this key, or with another that the later export names. If the keys were rotated, give the one that signed it.';

/** The keys may have been rotated since the checkpoint, so any key of the log will do. */
function isSignedByAny(checkpoint: Checkpoint, keys: readonly KeyObject[]): boolean {
  return keys.some((key) => isSignedBy(checkpoint, key));
}

async function withChain<T>(use: (chain: Chain) => Promise<T>): Promise<T> {
  const scratch = new ScratchDatabase();
  try {
    return await use(new Chain(scratch));
  } finally {
    scratch.close();
  }
}

async function read(
  bytes: Bytes,
  chain: Chain,
  signers: SigningKeys,
  { onEvent, earlier }: Pick<ReadOptions, 'onEvent'> & { earlier?: EarlierEvidence },
): Promise<Verification> {
  let verifier: ExportVerifier | undefined;
  let lastLine = 0;
  for await (const lines of linesOf(bytes)) {
    for (const line of lines) {
      lastLine = line.number;
      if (!verifier) {
        verifier = new ExportVerifier(parseHeader(line), chain, signers, earlier);
        continue;
      }
      const parsed = parseLine(line);
      verifier.read(parsed, line.number);
      if (parsed.kind === 'event') onEvent?.(parsed.event, line.number);
      if (verifier.fault && !onEvent) return verifier.finish(lastLine);
    }
  }
  if (!verifier)
    throw new UnreadableInputError('This is not a Passledger audit export: the file is empty.');
  return verifier.finish(lastLine);
}
