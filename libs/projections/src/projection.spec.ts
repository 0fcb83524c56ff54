import { basename, join } from 'node:path';
import ts from 'typescript';

const ROOT = join(__dirname, '../../..');
const THE_THREE = ['expiry', 'history-window', 'reset-log'];

/** The compiler's complaints about each projection, once accounts have one more event. */
function errorsWithNewEvent() {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) =>
    path.endsWith('domain/src/account/events.ts')
      ? ts.sys
          .readFile(path)!
          .replace('ACCOUNT_EVENTS = {', '$& ExpiryExtended: defineEvent<object>(),')
      : ts.sys.readFile(path);
  const paths = THE_THREE.map((name) => join(__dirname, 'read-models', `${name}.ts`));
  const program = ts.createProgram(paths, { ...options, types: [] }, host);
  return Object.fromEntries(
    paths.map((path) => [
      basename(path, '.ts'),
      program
        .getSemanticDiagnostics(program.getSourceFile(path))
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    ]),
  );
}

const UNHANDLED = [expect.stringContaining(`Property 'ExpiryExtended' is missing`)];

it('does not compile a projection that has no answer to a new event of its streams', () => {
  expect(errorsWithNewEvent()).toEqual({
    expiry: UNHANDLED,
    'history-window': UNHANDLED,
    'reset-log': UNHANDLED,
  });
}, 120_000);
