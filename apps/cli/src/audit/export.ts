import { open, rename, rm } from 'node:fs/promises';
import {
  parsePublicKey,
  verificationText,
  verifyExport,
  type Verification,
} from '@passledger/audit';
import type { Command } from 'commander';
import { connect } from '../connect';
import { fileError, withProgress } from './files';
import { JSON_OPTION, print, type JsonFlag } from './output';

export function addExport(audit: Command): void {
  audit
    .command('export')
    .description('write the log as JSON Lines, with its signed checkpoint')
    .requiredOption('--out <file>', 'where to write it')
    .option(...JSON_OPTION)
    .action(async (flags: JsonFlag & { out: string }) => {
      const verification = await download(flags.out);
      print(
        flags,
        { file: flags.out, ...verification },
        (result) => `Wrote ${flags.out}.\n${verificationText(result)}`,
      );
      if (!verification.intact) process.exitCode = 1;
    });
}

/** Verifies as it writes. A download that breaks off leaves an earlier file of that name alone. */
async function download(path: string): Promise<Verification> {
  const client = connect();
  const publicKey = parsePublicKey((await client.getPublicKey()).publicKey);
  const cannotWrite = (cause: unknown): never => {
    throw fileError('write', path, cause);
  };
  const draft = `${path}.${process.pid}.part`;
  const file = await open(draft, 'wx', 0o600).catch(cannotWrite);

  async function* saved(): AsyncIterable<Uint8Array> {
    for await (const chunk of withProgress(client.exportLog())) {
      await file.appendFile(chunk).catch(cannotWrite);
      yield chunk;
    }
  }

  try {
    // With a listener it reads past a fault, so that a damaged log is saved whole.
    const verification = await verifyExport(saved(), { publicKey, onEvent: () => undefined });
    await file.sync().catch(cannotWrite);
    await file.close();
    await rename(draft, path).catch(cannotWrite);
    return verification;
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}
