/** For `catch`: errors of this kind give undefined, and the others go on. */
export function unless(kind: new (...args: never[]) => Error): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof kind) return undefined;
    throw error;
  };
}
