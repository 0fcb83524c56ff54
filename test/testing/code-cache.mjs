import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import vm from 'node:vm';

const { compileFunction } = vm;
const scripts = new Map();
const unsaved = new Map();

/**
 * Jest compiles every package anew for each spec file, and has no hook to prevent it. With this, a
 * worker compiles a package's files once, or reads V8's bytecode from `folder`. Each spec file still
 * runs them for itself, so no state is shared.
 */
export function cacheCompiledPackages(folder) {
  mkdirSync(folder, { recursive: true });
  vm.compileFunction = (source, parameters, options) => {
    const { filename, parsingContext } = options ?? {};
    if (!parsingContext || !filename?.includes('node_modules') || /^#!|\bimport\(/.test(source)) {
      return compileFunction(source, parameters, options);
    }
    const code = `(function (${parameters}) {\n${source}\n})`;
    const name = createHash('sha1').update(`${process.version} ${filename} ${code}`).digest('hex');
    if (!scripts.has(name)) {
      const file = join(folder, name);
      const cachedData = existsSync(file) ? readFileSync(file) : undefined;
      try {
        scripts.set(name, new vm.Script(code, { filename, lineOffset: -1, cachedData }));
      } catch {
        // Jest reads the syntax error, so let it have the one that it expects.
        return compileFunction(source, parameters, options);
      }
      if (!cachedData || scripts.get(name).cachedDataRejected) unsaved.set(file, scripts.get(name));
    }
    return scripts.get(name).runInContext(parsingContext);
  };
}

/** Call after a spec has run: the bytecode then includes the functions that it used. */
export function saveCompiledPackages() {
  for (const [file, script] of unsaved) {
    writeFileSync(`${file}.${process.pid}`, script.createCachedData());
    renameSync(`${file}.${process.pid}`, file);
  }
  unsaved.clear();
}
