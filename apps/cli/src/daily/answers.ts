import { createInterface } from 'node:readline';
import type { QuestionAndAnswer } from '@passledger/client';
import { printable } from '../terminal';

/** One line of standard input for each question. A terminal shows the questions, and no answer. */
export async function askAnswers(questions: readonly string[]): Promise<QuestionAndAnswer[]> {
  const { stdin, stderr } = process;
  // With no output to echo to, readline edits the line unseen.
  const reader = createInterface({ input: stdin, terminal: stdin.isTTY, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const answers: QuestionAndAnswer[] = [];
  try {
    for (const question of questions) {
      if (stdin.isTTY) stderr.write(`${printable(question)} `);
      const line = await lines.next();
      if (stdin.isTTY) stderr.write('\n');
      const answer = line.done ? '' : line.value.trim();
      // Stopping here keeps a slip from counting towards the lock.
      if (!answer) throw new Error(`No answer to "${question}", so nothing was sent.`);
      answers.push({ question, answer });
    }
    return answers;
  } finally {
    reader.close();
  }
}
