/** A handler for `catch` that turns errors of one class into undefined, and rethrows the others. */
export function ignoring(kind: new (...args: never[]) => Error): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof kind) return undefined;
    throw error;
  };
}
