import type { KeyObject } from 'node:crypto';
import { canonicalJson } from '@passledger/crypto';
import { linesOf, type Bytes, type Line } from '../export/lines';
import { keyIn } from '../export/signing-keys';
import { faultAt, type Fault, type Verification } from '../export/verification';
import { fingerprintOf, isSignedBy } from '../signatures';
import { UnreadableInputError } from '../unreadable-input';
import { moment } from '../words';
import { countEntry, noCounts, type AnnexContents } from './contents';
import { annexLink, type AnnexClosing, type AnnexEntry, type AnnexHeader } from './format';
import { notAnAnnex, parseAnnexHeader, parseAnnexLine, type Linked } from './parse';

export type AnnexVerification =
  | { readonly intact: true; readonly fault: null; readonly contents: AnnexContents }
  | { readonly intact: false; readonly fault: Fault; readonly contents: null };

/** It is called before the signature has been read, so show nothing until the annex has verified. */
export type OnEntry = (entry: AnnexEntry) => void;

/**
 * Verifies an annex in one pass, given the result of verifying its export. The annex's origin is
 * proven exactly as far as the export's is. Throws `UnreadableInputError` if it is not an annex.
 */
export async function verifyAnnex(
  bytes: Bytes,
  ofExport: Verification,
  onEntry?: OnEntry,
): Promise<AnnexVerification> {
  let verifier: AnnexVerifier | undefined;
  let lastLine = 0;
  for await (const lines of linesOf(bytes)) {
    for (const line of lines) {
      lastLine = line.number;
      let fault: Fault | undefined;
      if (verifier) fault = verifier.read(line);
      else fault = (verifier = new AnnexVerifier(line, onEntry)).judgeHeader(ofExport);
      if (fault) return { intact: false, fault, contents: null };
    }
  }
  if (!verifier) throw notAnAnnex('the file is empty');
  if (verifier.contents) return { intact: true, fault: null, contents: verifier.contents };
  const problem = 'is missing: the file ends before its signature, so it was cut short';
  return { intact: false, fault: faultAt('truncated', lastLine + 1, problem), contents: null };
}

/** For answering a question from an annex: throws `UnreadableInputError` unless it verifies. */
export async function readAnnex(
  bytes: Bytes,
  ofExport: Verification,
  onEntry: OnEntry,
): Promise<AnnexContents> {
  const annex = await verifyAnnex(bytes, ofExport, onEntry);
  if (annex.intact) return annex.contents;
  throw new UnreadableInputError(`The annex does not verify. ${annex.fault.message}`);
}

class AnnexVerifier {
  /** Set once the closing line has passed. */
  contents: AnnexContents | undefined;
  private readonly header: Linked<AnnexHeader>;
  private readonly key: KeyObject | undefined;
  private readonly counts = noCounts();
  private link = '';

  constructor(
    private readonly first: Line,
    private readonly onEntry: OnEntry | undefined,
  ) {
    this.header = parseAnnexHeader(first);
    this.key = keyIn(this.header.content.publicKey);
  }

  judgeHeader({ checkpoint, key, laterKeys = [] }: Verification): Fault | undefined {
    const [line, own] = [this.first.number, this.header.content.checkpoint];
    if (!this.follows(this.header)) return faultAt('edited', line, 'was edited');
    if (!checkpoint) {
      return faultAt('other-export', line, 'cannot be trusted, since the export does not verify');
    }
    if (canonicalJson(own) !== canonicalJson(checkpoint)) {
      const problem = `says that the annex belongs to another export: one of ${own.count} events, signed ${moment(own.signedAt)}`;
      return faultAt('other-export', line, problem);
    }
    // Only the export's last key will do, since a replaced key may have been stolen.
    if (this.key && fingerprintOf(this.key) === (laterKeys.at(-1) ?? key?.fingerprint)) {
      return undefined;
    }
    return faultAt('wrong-key', line, 'does not name the key that signed the export');
  }

  read(line: Line): Fault | undefined {
    const { number } = line;
    if (this.contents) return faultAt('out-of-sequence', number, 'was added after the signature');
    const parsed = parseAnnexLine(line);
    if (parsed.kind === 'malformed') return faultAt('malformed', number, parsed.problem);
    if (parsed.kind === 'closing') return this.judgeClosing(parsed.closing, number);
    if (!this.follows(parsed)) {
      return faultAt('edited', number, 'was edited, or a line was removed, inserted or moved here');
    }
    countEntry(this.counts, parsed.content);
    this.onEntry?.(parsed.content);
    return undefined;
  }

  private follows({ content, link }: Linked<AnnexHeader | AnnexEntry>): boolean {
    try {
      return (this.link = annexLink(this.link, content)) === link;
    } catch {
      // Hashing fails on data that is nested too deeply, or on a number beyond JSON's range.
      return false;
    }
  }

  private judgeClosing(closing: AnnexClosing, line: number): Fault | undefined {
    if (!this.key || !isSignedBy(closing, this.key)) {
      return faultAt('bad-signature', line, 'is not signed with this key: it was edited or forged');
    }
    if (closing.link !== this.link) {
      const problem = 'is signed for other lines: some above it were removed, added or rewritten';
      return { ...faultAt('edited', line, problem), line: this.first.number };
    }
    const { from, to, madeAt } = this.header.content;
    this.contents = { from, to, madeAt, accessFrom: closing.accessFrom, ...this.counts };
    return undefined;
  }
}
