export * from './list-mail';
