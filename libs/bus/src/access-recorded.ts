import type { MessageType } from './message';

export type RecordedAction = 'verification' | 'sign-in' | 'read';

const DECLARED = new Map<object, RecordedAction>();

/** Marks a message that always gets a row in the access record, whatever its outcome. */
export function AccessRecorded(action: RecordedAction): (type: MessageType) => void {
  return (type) => void DECLARED.set(type, action);
}

export function recordedAs(type: object): RecordedAction | undefined {
  return DECLARED.get(type);
}
