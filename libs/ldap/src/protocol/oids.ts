export const CONTROLS = {
  passwordPolicy: '1.3.6.1.4.1.42.2.27.8.5.1',
  paging: '1.2.840.113556.1.4.319',
  /** Asks that referrals be read as entries. There are none, so it changes nothing. */
  manageDsaIt: '2.16.840.1.113730.3.4.2',
} as const;

export const EXTENSIONS = {
  startTls: '1.3.6.1.4.1.1466.20037',
  passwordModify: '1.3.6.1.4.1.4203.1.11.1',
  whoAmI: '1.3.6.1.4.1.4203.1.11.3',
} as const;

export const FEATURES = {
  allOperationalAttributes: '1.3.6.1.4.1.4203.1.5.1',
  absoluteFilters: '1.3.6.1.4.1.4203.1.5.3',
} as const;

export const NOTICE_OF_DISCONNECTION = '1.3.6.1.4.1.1466.20036';
