import { ImportFileError } from '../import-file-error';
import type { LineSource } from '../text/lines';

const SEARCH_BEGINS = /^# (?:extended LDIF|LDAPv3)\s*$/;
const SEARCH_ENDS = /^(?:result: \d|# numResponses:)/;
const MORE_PAGES = /^(?:# )?pagedresults:.*cookie=\S/;

/** A failed search, as ldapsearch reports it in its last record or on standard error. */
const FAILURE =
  /^(?:result: [1-9]\d* [A-Z]|[A-Z][A-Za-z ]+ \([1-9]\d?\)\s*$|ldap_\w+: .*\(-?\d+\)\s*$)/;

/** Passes the lines on, and throws if they are those of an ldapsearch that did not finish. */
export function refusingIncomplete(source: LineSource): LineSource {
  return async function* () {
    let [line, isSearch, unfinished, morePages] = [0, false, false, false];
    for await (const lines of source()) {
      for (const text of lines) {
        line += 1;
        if (FAILURE.test(text)) throw incomplete(`line ${line} says "${text.trim().slice(0, 60)}"`);
        if (SEARCH_BEGINS.test(text)) isSearch = true;
        else if (text.startsWith('dn:')) unfinished = true;
        else if (SEARCH_ENDS.test(text)) unfinished = false;
        else if (text.includes('pagedresults:')) morePages = MORE_PAGES.test(text);
      }
      yield lines;
    }
    if (morePages) throw incomplete('its last page is missing');
    if (isSearch && unfinished) throw incomplete('it ends before the result of the search');
  };
}

function incomplete(why: string): ImportFileError {
  return new ImportFileError(
    `The dump is incomplete: ${why}. Make it again with slapcat, or with ldapsearch -E pr=500/noprompt as a user without limits.`,
  );
}
