export * from './compromise-reporter';
export * from './reinstate-access';
export * from './report-compromise';
export * from './report-compromises';
export * from './suspend-access';
