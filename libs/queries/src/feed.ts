/** Where a feed begins: after the cursor if there is one, and otherwise at `from`. */
export interface FeedStart {
  readonly cursor?: string;
  readonly from?: 'now' | 'start';
}

/** Items in the order of the log: first those that are stored, and then each new one. */
export interface Feed<Item> {
  /** Where it begins; undefined at the start of the log. */
  readonly cursor: string | undefined;
  readonly batches: (signal: AbortSignal) => AsyncIterable<readonly Item[]>;
}
