export * from './preview-suspension';
