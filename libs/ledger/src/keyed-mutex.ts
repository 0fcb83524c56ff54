/** Runs the tasks of each key one after another, in order of arrival. */
export class KeyedMutex {
  private readonly lines = new Map<string, { last: Promise<unknown>; size: number }>();

  /** The tasks that run or wait. */
  sizeOf(key: string): number {
    return this.lines.get(key)?.size ?? 0;
  }

  async take<T>(key: string, task: () => Promise<T>): Promise<T> {
    const line = this.lines.get(key) ?? { last: Promise.resolve(), size: 0 };
    const mine = line.last.then(task, task);
    line.last = mine;
    line.size += 1;
    this.lines.set(key, line);
    try {
      return await mine;
    } finally {
      line.size -= 1;
      if (line.size === 0) this.lines.delete(key);
    }
  }
}
