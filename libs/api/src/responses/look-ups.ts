import { LINE_OUTCOMES, SHORTCOMING_CODES } from '@passledger/queries';
import type { LookUpsController } from '../routes/look-ups.controller';
import {
  boolean,
  choice,
  file,
  integer,
  list,
  nullable,
  object,
  text,
  type Answers,
} from '../shapes';

export const LOOK_UP_ANSWERS: Answers<LookUpsController> = {
  downloadAccounts: file('text/csv'),
  resolveAccounts: object({
    items: list(
      object(
        { line: integer, text, outcome: choice(LINE_OUTCOMES), accountName: nullable(text) },
        'ResolvedLine',
      ),
    ),
  }),
  previewSuspension: object({ unregisteredSystems: list(text) }, 'SuspensionPreview'),
  getReadiness: object(
    {
      shortcomings: list(
        object({ code: choice(SHORTCOMING_CODES), message: text, remedy: text }, 'Shortcoming'),
      ),
    },
    'Readiness',
  ),
  getAdministrators: object(
    {
      people: list(object({ accountName: text, canSignIn: boolean })),
      keys: list(object({ id: text, name: text })),
    },
    'Administrators',
  ),
};
