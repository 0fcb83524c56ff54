import { lstatSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import type { Verification } from '@passledger/audit';
import type { ExportSource } from '@passledger/server';
import type { Command } from 'commander';
import { connect } from '../connect';
import { loadServer } from '../load-server';
import { printLines, type JsonFlag } from '../output';
import { fileError, withProgress } from './files';
import { loadAudit } from './load-audit';

export function addExport(audit: Command): void {
  audit
    .command('export')
    .description('write the log as JSON Lines, with its signed checkpoint')
    .requiredOption('--out <file>', 'where to write it')
    .option('--from-store', 'with the service stopped, read its store; needs the master key')
    .action(async (flags: JsonFlag & { out: string; fromStore?: boolean }) => {
      const verification = await (flags.fromStore ? fromStore : fromService)(flags.out);
      const lines = [`Wrote ${flags.out}.`, ...loadAudit().verificationText(verification)];
      await printLines(flags, { file: flags.out, ...verification }, lines);
      if (!verification.intact) process.exitCode = 1;
    });
}

async function fromService(path: string): Promise<Verification> {
  const client = connect();
  const { publicKey } = await client.getPublicKey();
  return save(path, { publicKey, bytes: client.exportLog() });
}

function fromStore(path: string): Promise<Verification> {
  const { exportFromStore, readSettings } = loadServer();
  return exportFromStore(readSettings(process.env), (source) => save(path, source));
}

/** Verifies as it writes. An export that breaks off leaves an earlier file of that name alone. */
async function save(path: string, source: ExportSource): Promise<Verification> {
  // The finished file is renamed over the path, which would replace a link or a device.
  if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new Error(`--out needs a plain file, and ${path} is a folder, a link or a device.`);
  }
  const { parsePublicKey, verifyExport } = loadAudit();
  const publicKey = parsePublicKey(source.publicKey);
  const cannotWrite = (cause: unknown): never => {
    throw fileError('write', path, cause);
  };
  const partialFile = `${path}.${process.pid}.part`;
  const file = await open(partialFile, 'wx', 0o600).catch(cannotWrite);

  async function* saved(): AsyncIterable<Uint8Array> {
    for await (const chunk of withProgress(source.bytes)) {
      await file.appendFile(chunk).catch(cannotWrite);
      yield chunk;
    }
  }

  try {
    // Given `onEvent`, the verifier reads on past a fault, so a damaged log is saved whole.
    const verification = await verifyExport(saved(), { publicKey, onEvent: () => undefined });
    if (verification.fault?.code === 'truncated')
      throw new Error('The export broke off. Try again.');
    await file.sync().catch(cannotWrite);
    await file.close();
    await rename(partialFile, path).catch(cannotWrite);
    return verification;
  } finally {
    await file.close();
    await rm(partialFile, { force: true });
  }
}
