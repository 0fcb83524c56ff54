export * from './reinstate-access';
export * from './report-compromise';
export * from './report-compromises';
export * from './reporter';
export * from './suspend-access';
