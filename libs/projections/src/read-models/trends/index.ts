export * from './periods';
export { firstEventAt, trends } from './trends';
