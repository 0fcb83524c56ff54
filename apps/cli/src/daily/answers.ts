import { createInterface } from 'node:readline';
import type { QuestionAndAnswer } from '@passledger/client';
import { printable } from '../terminal';

/** Reads one answer a line from standard input. A terminal shows the questions but no answer. */
export async function askAnswers(questions: readonly string[]): Promise<QuestionAndAnswer[]> {
  const { stdin, stderr } = process;
  // Readline is given no output stream, so it does not echo what is typed.
  const reader = createInterface({ input: stdin, terminal: stdin.isTTY, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const answers: QuestionAndAnswer[] = [];
  try {
    for (const question of questions) {
      if (stdin.isTTY) stderr.write(`${printable(question)} `);
      const line = await lines.next();
      if (stdin.isTTY) stderr.write('\n');
      const answer = line.done ? '' : line.value.trim();
      // An empty answer is not sent, because it would count as a failure towards a lock.
      if (!answer) throw new Error(`No answer to "${question}", so nothing was sent.`);
      answers.push({ question, answer });
    }
    return answers;
  } finally {
    reader.close();
  }
}
