import type { Form } from '@passledger/http';
import type { VNode } from 'preact';
import { TextField } from './forms';

/** Asks the questions on record. The fields' names are those that the validator reports. */
export function AnswerFields({ questions }: { questions: readonly string[] }): VNode {
  return (
    <>
      {questions.map((question, index) => (
        <TextField name={`answers.${index}.answer`} label={question} required />
      ))}
    </>
  );
}

export function answersIn(form: Form, questions: readonly string[]): object[] {
  return questions.map((question, index) => ({
    question,
    answer: form.text(`answers.${index}.answer`),
  }));
}
