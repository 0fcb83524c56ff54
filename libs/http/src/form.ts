import { invalid } from './problem';

const MAX_FIELDS = 200;
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** What a browser sent: the body of a form, or the query of an address. */
export class Form {
  constructor(private readonly fields: readonly (readonly [string, string])[] = []) {}

  /** Strict, where `URLSearchParams` would turn a broken password into another one. */
  static parse(encoded: Buffer | string): Form {
    const decode = (text: string): string => decodeURIComponent(text.replaceAll('+', ' '));
    let fields: [string, string][];
    try {
      const pairs = (typeof encoded === 'string' ? encoded : utf8.decode(encoded)).split('&');
      fields = pairs.map((pair) => {
        const [name = '', ...value] = pair.split('=');
        return [decode(name), decode(value.join('='))];
      });
    } catch {
      throw invalid('The form is not valid UTF-8.');
    }
    if (fields.length > MAX_FIELDS) throw invalid(`A form has at most ${MAX_FIELDS} fields.`);
    return new Form(fields);
  }

  all(name: string): string[] {
    return this.fields.filter(([each]) => each === name).map(([, value]) => value);
  }

  has(name: string): boolean {
    return this.all(name).length > 0;
  }

  /** Exactly as typed, which is how a password is read. */
  exact(name: string): string {
    return this.all(name)[0] ?? '';
  }

  /** Trimmed; undefined when left empty. */
  text(name: string): string | undefined {
    return this.exact(name).replaceAll('\r\n', '\n').trim() || undefined;
  }

  /** A list typed into one field; undefined when left empty. */
  list(name: string, separator = /[\s,]+/): string[] | undefined {
    const items = this.exact(name)
      .split(separator)
      .map((item) => item.trim());
    return items.some(Boolean) ? items.filter(Boolean) : undefined;
  }

  number(name: string): number | string | undefined {
    const text = this.text(name);
    return text && asNumber(text);
  }
}

/** Other text is left for the validator to refuse. */
export function asNumber(text: string): number | string {
  return /^\d+$/.test(text) ? Number(text) : text;
}
