/** What anyone could know about the person whose password is judged. */
export interface Owner {
  accountName?: string;
  givenName?: string;
  familyName?: string;
  publicFacts?: readonly string[];
}
