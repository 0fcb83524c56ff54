export * from './bind-client';
export * from './bind-person';
export * from './client-ranges';
export * from './decline-bind';
export * from './modify-password';
export * from './recognise-client';
