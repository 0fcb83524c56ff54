export * from './access';
export * from './account-use';
export * from './audit-trail';
export * from './follow-events';
export * from './list-events';
