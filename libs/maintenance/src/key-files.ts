import { accessSync, constants, existsSync, realpathSync } from 'node:fs';
import { masterKeyId } from '@passledger/crypto';
import { createMasterKey, readMasterKey, writeMasterKey } from '@passledger/ledger';
import { renameDurably, StartError } from '@passledger/storage';

/** Where the two keys of a rotation come from, and where they are left. */
export interface KeyFiles {
  /** `expected` is the id of the key that an unfinished rotation was going to. */
  newKey(expected: string | undefined): Buffer;
  /** Called once nothing is under the old key. Says where that key now is, if it was moved. */
  install(newKey: Buffer): string | null;
}

/** The operator holds both files, and neither is written. */
export function suppliedKey(path: string): KeyFiles {
  return {
    newKey(expected) {
      const key = readMasterKey(path, '--new-key-file');
      if (!key) throw new StartError(`${path} (--new-key-file) does not exist.`);
      if (expected && masterKeyId(key) !== expected) throw notTheSameKey(expected);
      return key;
    },
    install: () => null,
  };
}

/** The new key waits beside the master key file, and takes its place at the very end. */
export function generatedKey(masterKeyFile: string): KeyFiles {
  const path = existsSync(masterKeyFile) ? realpathSync(masterKeyFile) : masterKeyFile;
  const waiting = `${path}.new`;
  return {
    newKey(expected) {
      if (expected) {
        const key = [waiting, path]
          .map((each) => readMasterKey(each))
          .find((each) => each && masterKeyId(each) === expected);
        if (!key) throw notTheSameKey(expected);
        return key;
      }
      try {
        accessSync(path, constants.W_OK);
        // An existing file may be from an earlier attempt, or the operator's, so it is never
        // replaced.
        return readMasterKey(waiting) ?? createMasterKey(waiting);
      } catch (cause) {
        throw new StartError(
          `A new key cannot be put at ${path}. Make one with \`openssl rand -base64 32\`, and name its file with --new-key-file.`,
          { cause },
        );
      }
    },
    install(newKey) {
      const oldKey = readMasterKey(path);
      if (!oldKey || oldKey.equals(newKey)) return null;
      const retired = `${path}.retired-${masterKeyId(oldKey)}`;
      writeMasterKey(retired, oldKey);
      renameDurably(waiting, path);
      return retired;
    },
  };
}

function notTheSameKey(id: string): StartError {
  return new StartError(
    `A rotation to the key with the id ${id} is unfinished. Name that key's file with --new-key-file.`,
  );
}
