import { createTransformer } from '@swc/jest';

/** Gives each test file the `require` of service-environment.mjs, on its first line. */
export default {
  createTransformer(options) {
    const swc = createTransformer(options);
    return {
      getCacheKey: swc.getCacheKey,
      process(...source) {
        const { code, map } = swc.process(...source);
        return { code: `'use strict'; require = withBuiltProduct(require); ${code}`, map };
      },
    };
  },
};
