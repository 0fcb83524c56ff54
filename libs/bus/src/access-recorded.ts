import type { MessageType } from './message';

export type RecordedAction = 'verification' | 'sign-in' | 'read';

const DECLARED = new Map<object, RecordedAction>();

/** Each one sent, through any door and with any outcome, is a row of the access record. */
export function AccessRecorded(action: RecordedAction): (type: MessageType) => void {
  return (type) => void DECLARED.set(type, action);
}

export function recordedAs(type: object): RecordedAction | undefined {
  return DECLARED.get(type);
}
