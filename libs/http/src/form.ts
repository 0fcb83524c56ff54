import { invalid } from './problem';

const MAX_FIELDS = 200;
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** What a browser sent: the body of a form, or the query of an address. */
export class Form {
  constructor(readonly fields: readonly (readonly [string, string])[] = []) {}

  /** Refuses bad UTF-8, which `URLSearchParams` would silently turn into a different password. */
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

  /** Returns the text exactly as it was typed. Passwords must be read this way. */
  exact(name: string): string {
    return this.all(name)[0] ?? '';
  }

  /** Returns the trimmed text, or undefined if the field is empty. */
  text(name: string): string | undefined {
    return this.exact(name).replaceAll('\r\n', '\n').trim() || undefined;
  }

  /** Splits one field into a list, or returns undefined if it is empty. */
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
