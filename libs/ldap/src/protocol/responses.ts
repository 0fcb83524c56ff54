import { TAGS, Writer } from './ber';
import { CONTROLS, NOTICE_OF_DISCONNECTION } from './oids';
import type { Request } from './requests';
import { CODES, POLICY_ERRORS, type Result } from './results';

export type Attributes = readonly (readonly [name: string, values: readonly string[]])[];

const [SEARCH_ENTRY, EXTENDED_RESPONSE] = [0x64, 0x78];
const MAX_INT = 2 ** 31 - 1;

export function writeResponse(request: Request, result: Result): Buffer {
  const controls: [string, Buffer][] = [];
  // Other requests have nothing to do with the policy, though `-e ppolicy` asks with each of them.
  const isAboutPassword = ['bind', 'passwordModify'].includes(request.operation.type);
  if (request.wantsPolicy && isAboutPassword)
    controls.push([CONTROLS.passwordPolicy, policyControl(result)]);
  if (request.operation.type === 'search' && request.operation.page) {
    controls.push([CONTROLS.paging, pagingControl(result)]);
  }
  return writeResult(request.id, request.responseTag, result, controls);
}

/** Says why the connection is about to be closed (RFC 4511, section 4.4.1). */
export function writeNotice(result: Result): Buffer {
  return writeResult(0, EXTENDED_RESPONSE, { ...result, name: NOTICE_OF_DISCONNECTION }, []);
}

export function writeEntry(id: number, dn: string, attributes: Attributes): Buffer {
  // The buffer is oversized, as the library loses a byte when a long sequence exactly fills it.
  const room = (size: number, text: string): number => size + Buffer.byteLength(text) + 5;
  const size = attributes.reduce(
    (sum, [name, values]) => values.reduce(room, room(sum + 10, name)),
    room(32, dn),
  );
  const ber = new Writer({ size });
  return ber.within(TAGS.sequence, () => {
    ber.writeInt(id);
    ber.within(SEARCH_ENTRY, () => {
      ber.writeString(dn);
      ber.within(TAGS.sequence, () => {
        for (const [name, values] of attributes) {
          ber.within(TAGS.sequence, () => {
            ber.writeString(name);
            ber.within(TAGS.set, () => values.forEach((value) => ber.writeString(value)));
          });
        }
      });
    });
  }).buffer;
}

function writeResult(
  id: number,
  tag: number,
  result: Result,
  controls: [string, Buffer][],
): Buffer {
  const ber = new Writer();
  return ber.within(TAGS.sequence, () => {
    ber.writeInt(id);
    ber.within(tag, () => {
      ber.writeEnumeration(CODES[result.code]);
      ber.writeString(result.matchedDn ?? '');
      ber.writeString(result.message ?? '');
      if (result.name !== undefined) ber.writeString(result.name, 0x8a);
      if (result.value !== undefined) ber.writeString(result.value, 0x8b);
    });
    if (controls.length === 0) return;
    ber.within(0xa0, () => {
      for (const [oid, value] of controls) {
        ber.within(TAGS.sequence, () => {
          ber.writeString(oid);
          ber.writeBuffer(value, TAGS.string);
        });
      }
    });
  }).buffer;
}

function policyControl({ secondsToExpiry, policyError }: Result): Buffer {
  const ber = new Writer();
  return ber.within(TAGS.sequence, () => {
    if (secondsToExpiry !== undefined) {
      ber.within(0xa0, () => ber.writeInt(Math.min(secondsToExpiry, MAX_INT), 0x80));
    }
    if (policyError) ber.writeEnumeration(POLICY_ERRORS[policyError], 0x81);
  }).buffer;
}

function pagingControl({ cookie = '' }: Result): Buffer {
  const ber = new Writer();
  return ber.within(TAGS.sequence, () => {
    // This is the estimated total of entries, where zero means unknown.
    ber.writeInt(0);
    ber.writeString(cookie);
  }).buffer;
}
