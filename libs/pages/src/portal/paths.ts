import type { Step } from '@passledger/domain';

/** The page of each step of clause 23. */
export const STEP_PATHS: Record<Step, string> = {
  'acknowledge-policies': '/policies',
  'set-security-questions': '/questions',
  'change-password': '/password',
};

export const FACTORS_PATH = '/second-factor';
