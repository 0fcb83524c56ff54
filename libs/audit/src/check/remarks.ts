import type { EventRef } from './audit-event';

export interface Remark {
  readonly event: EventRef;
  readonly detail: string;
}

/** Every remark is counted, but only the first ones, up to a limit, are listed. */
export interface Remarks<Item = Remark> {
  count: number;
  readonly listed: Item[];
}

export function addRemark<Item>(remarks: Remarks<Item>, item: Item, limit: number): void {
  if (remarks.count++ < limit) remarks.listed.push(item);
}
