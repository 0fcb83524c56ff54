import { BerWriter, FilterParser } from 'ldapts';

type Bytes = Buffer | string;

/** Requests put together from the RFCs, with none of the door's own encoding. */
export function element(tag: number, ...parts: Bytes[]) {
  const writer = new BerWriter();
  writer.writeBuffer(Buffer.concat(parts.map((part) => Buffer.from(part))), tag);
  return writer.buffer;
}

export function number(value: number, tag = 0x02) {
  const writer = new BerWriter();
  writer.writeInt(value, tag);
  return writer.buffer;
}

export const text = (value: Bytes) => element(0x04, value);
const flag = (value: boolean) => element(0x01, Buffer.of(value ? 0xff : 0));

export const POLICY_OID = '1.3.6.1.4.1.42.2.27.8.5.1';
export const PAGING_OID = '1.2.840.113556.1.4.319';

export const control = (oid: string, critical = false, ...value: Buffer[]) =>
  element(0x30, text(oid), flag(critical), ...value.map(text));
export const POLICY = control(POLICY_OID);
export const paging = (size: number, cookie: Bytes = '') =>
  control(PAGING_OID, true, element(0x30, number(size), text(cookie)));

export const message = (id: number, operation: Buffer, ...controls: Buffer[]) =>
  element(0x30, number(id), operation, controls.length > 0 ? element(0xa0, ...controls) : '');

export const bind = (dn: Bytes, password: Bytes, version = 3) =>
  element(0x60, number(version), text(dn), element(0x80, password));

export function filter(written: string) {
  const writer = new BerWriter();
  FilterParser.parseString(written).write(writer);
  return writer.buffer;
}

export const [BASE, ONE, SUBTREE] = [0, 1, 2];

export const search = (
  base: Bytes,
  wanted: Bytes = '(objectClass=*)',
  { scope = SUBTREE, attributes = [] as string[], sizeLimit = 0, typesOnly = false } = {},
) =>
  element(
    0x63,
    text(base),
    ...[number(scope, 0x0a), number(0, 0x0a), number(sizeLimit), number(0), flag(typesOnly)],
    typeof wanted === 'string' ? filter(wanted) : wanted,
    element(0x30, ...attributes.map(text)),
  );

export const compare = (dn: string, attribute: string, value: Bytes) =>
  element(0x6e, text(dn), element(0x30, text(attribute), text(value)));

export const extended = (oid: string, ...value: Buffer[]) =>
  element(0x77, element(0x80, oid), ...value.map((each) => element(0x81, each)));

export const WHO_AM_I = extended('1.3.6.1.4.1.4203.1.11.3');
export const START_TLS = extended('1.3.6.1.4.1.1466.20037');

export const passwordModify = (identity?: Bytes, old?: Bytes, next?: Bytes) =>
  extended(
    '1.3.6.1.4.1.4203.1.11.1',
    element(
      0x30,
      ...[identity, old, next].map((part, nth) => (part ? element(0x80 + nth, part) : '')),
    ),
  );

export const abandon = (id: number) => number(id, 0x50);
