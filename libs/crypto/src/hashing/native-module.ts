import { createRequire } from 'node:module';

export type Load = (name: string) => unknown;

/** Fails with the module's name and a remedy. Node's own error only lists the files that it tried. */
export function loadNativeModule(name: string, load: Load = createRequire(__filename)): unknown {
  try {
    return load(name);
  } catch (cause) {
    throw new Error(
      [
        `The native module ${name} does not load on Node ${process.version} (${process.platform}-${process.arch}).`,
        `  ${String(cause).replace(/\s+/g, ' ').slice(0, 200)}`,
        'Install Passledger again on this machine, without --omit=optional: see "Native modules" in docs/deployment.md.',
      ].join('\n'),
      { cause },
    );
  }
}
