import { FORM_TOKEN } from '../browser';
import { FORM_TICKET } from './tickets';

/** What is typed into a field with such a name is never kept for a later page. */
export function isSecretField(name: string): boolean {
  return (
    /(password|answer|secret)$/i.test(name) ||
    ['confirmation', 'code', 'credential', FORM_TOKEN, FORM_TICKET].includes(name)
  );
}
