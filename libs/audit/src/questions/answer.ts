import type { KeyObject } from 'node:crypto';
import type { Bytes } from '../export/lines';
import type { Verified } from '../export/read-verified';

/** An export, and the key that proves where it came from, if the auditor has one. */
export interface Evidence {
  readonly bytes: Bytes;
  readonly publicKey?: KeyObject;
}

export interface Answer<Item> {
  readonly items: readonly Item[];
  readonly verification: Verified;
}

/** Compares by code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
