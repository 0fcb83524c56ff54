import { join } from 'node:path';
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';
import { cacheCompiledPackages, saveCompiledPackages } from './code-cache.mjs';

/** Not `Date`, the timers, `fetch` or `process`, which a test may want to replace. */
const BUILT_INS = `Array, ArrayBuffer, BigInt, Boolean, Buffer, Error, Function, JSON, Map, Math,
  Number, Object, Promise, Reflect, RegExp, Set, String, Symbol, Uint8Array, WeakMap, WeakSet`;

export default class extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    cacheCompiledPackages(join(config.projectConfig.cacheDirectory, 'passledger-bytecode'));
  }

  async teardown() {
    saveCompiledPackages();
    await super.teardown();
  }

  async setup() {
    await super.setup();
    // Each read of a global in Jest's sandbox calls out to a proxy. A lexical binding does not.
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.getVmContext());
  }
}
