import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import Environment from './environment.mjs';

const load = createRequire(import.meta.url);
const ROOT = join(import.meta.dirname, '../..');
const TEST_CODE = /^test[\\/]|[\\/]testing[\\/].*\.ts$/;

/**
 * Jest would load the service anew for each spec file, and run it before V8 has compiled it. Here
 * only the tests are in the sandbox: the built product and its packages load once for each worker.
 */
export default class extends Environment {
  async setup() {
    // So that both sides see one clock, one set of decorators' metadata and the same errors.
    Object.assign(this.global, { Date, Reflect, Error, RangeError, TypeError });
    this.global.withBuiltProduct = withBuiltProduct;
    await super.setup();
  }
}

function withBuiltProduct(inSandbox) {
  return Object.assign((name) => {
    if (name.startsWith('node:')) return load(name);
    const file = inSandbox.resolve(name);
    const path = relative(ROOT, file);
    if (path.includes('node_modules')) return load(file);
    if (TEST_CODE.test(path) || !/\.tsx?$/.test(path)) return inSandbox(name);
    return load(join(ROOT, 'dist', path.replace(/\.tsx?$/, '.js')));
  }, inSandbox);
}
