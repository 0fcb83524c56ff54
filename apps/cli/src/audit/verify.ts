import type { AnnexVerification, Verification } from '@passledger/audit';
import type { Command } from 'commander';
import { printLines, type JsonFlag } from '../output';
import { bytesOf, readPublicKey, startOf } from './files';
import { loadAudit } from './load-audit';

interface Flags extends JsonFlag {
  readonly publicKey: string;
  readonly since?: string;
  readonly annex?: string;
}

export function addVerify(audit: Command): void {
  audit
    .command('verify')
    .description('check that an export is unaltered, with no service and no secret')
    .argument('<file>', 'an export')
    .requiredOption('--public-key <pem-file>', 'the key that `audit public-key` printed')
    .option('--since <file>', 'an earlier export or checkpoint: prove that the log has only grown')
    .option('--annex <file>', "also verify this export's annex")
    .action(async (path: string, flags: Flags) => {
      const verification = await verify(path, flags);
      const annex =
        flags.annex === undefined
          ? undefined
          : await loadAudit().verifyAnnex(bytesOf(flags.annex), verification);
      await printVerification(flags, verification, annex);
    });
}

/** `intact` and the exit status speak for both files. A fault of the annex is under `annex`. */
export async function printVerification(
  flags: JsonFlag,
  verification: Verification,
  annex: AnnexVerification | undefined,
  heading: { fields?: object; lines?: string[] } = {},
): Promise<void> {
  const { annexText, verificationText } = loadAudit();
  const intact = verification.intact && annex?.intact !== false;
  const lines = [
    ...(heading.lines ?? []),
    ...verificationText(verification),
    ...(annex ? annexText(annex) : []),
  ];
  await printLines(flags, { ...heading.fields, ...verification, intact, annex }, lines);
  if (!intact) process.exitCode = 1;
}

async function verify(path: string, { publicKey: keyPath, since }: Flags): Promise<Verification> {
  const { verifyExport, verifySinceCheckpoint, verifySinceExport } = loadAudit();
  const publicKey = await readPublicKey(keyPath);
  if (since === undefined) return verifyExport(bytesOf(path), { publicKey });
  // A checkpoint is one JSON value, and an export is several.
  const checkpoint = parsed(await startOf(since));
  return checkpoint === undefined
    ? verifySinceExport(bytesOf(path), bytesOf(since), publicKey)
    : verifySinceCheckpoint(bytesOf(path), checkpoint, publicKey);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
