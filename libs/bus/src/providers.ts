import type { Type } from '@nestjs/common';

/** The handlers and services among a folder's exports, so that none can be left unregistered. */
export function providersIn(exported: object): Type[] {
  return Object.values(exported).filter(
    (each): each is Type =>
      typeof each === 'function' && Reflect.hasMetadata('design:paramtypes', each as Type),
  );
}
