export interface Message {
  id?: string;
  event?: string;
  data: string;
}

/**
 * Reads `text/event-stream`, as the HTML standard defines it. For each chunk it yields the messages
 * that the chunk completes, and never one that was cut off. It is written here so that the client
 * depends on no package.
 */
export async function* messagesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Message[]> {
  const decoder = new TextDecoder();
  let unfinished = '';
  let endedInReturn = false;
  let fields: Partial<Message> = {};

  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    // A CR LF that is split between two chunks ends one line, not two.
    const lines = (unfinished + (endedInReturn ? text.replace(/^\n/, '') : text)).split(/\r\n?|\n/);
    if (text) endedInReturn = text.endsWith('\r');
    unfinished = lines.pop() ?? '';

    const messages: Message[] = [];
    for (const line of lines) {
      if (line === '') {
        if (fields.data !== undefined) messages.push({ ...fields, data: fields.data });
        fields = {};
      }
      const [, name, value = ''] = /^(id|event|data)(?:: ?(.*))?$/s.exec(line) ?? [];
      if (name === 'id' || name === 'event') fields[name] = value;
      else if (name) fields.data = fields.data === undefined ? value : `${fields.data}\n${value}`;
    }
    yield messages;
  }
}
