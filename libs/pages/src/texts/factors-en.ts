export const englishFactors = {
  title: 'Second factor',
  off: 'With a second factor, your password alone no longer opens this portal.',
  on: 'Signing in here takes your password and one of these.',
  added: 'Added ',
  staff: {
    title: 'Your staff roles need a second factor',
    why: 'Your organisation requires staff to use a second factor. Your roles, and the staff console, will work as soon as you have added one.',
    act: 'Add a second factor',
  },
  step: {
    title: 'Confirm that it is you',
    intro: 'Your password is right. Finish signing in with your second factor.',
    lostTitle: 'Lost your phone or key?',
    lost: 'Enter one of your recovery codes. If you have none, the help desk can remove your second factor once you prove who you are. Staff must ask an administrator.',
  },
  proof: {
    password: 'First confirm that it is you, with your password.',
    both: 'Confirm that it is you, with your password and then one of your present second factors.',
    orCode: 'Or enter a code.',
    code: 'Code',
    codeHint:
      'The six digits in your authenticator app, or a recovery code. Each works once: if you have just used one, wait for the next.',
    recoveryCode: 'Recovery code',
    recoveryCodeHint: 'Only if you cannot use your passkey. Each code works once.',
  },
  app: {
    title: 'Authenticator app',
    intro:
      'An app on your phone, or a password manager, shows a new six-digit code every 30 seconds.',
    add: 'Set up an authenticator app',
    replace: 'Replace the authenticator app',
    replacing:
      'Your present app and recovery codes work until you confirm the new app. You then get new recovery codes.',
    neededBy: (systems: string) =>
      `To get into ${systems} you need a code from an authenticator app.`,
    scanTitle: '1. Scan this with the app',
    qrCode: 'QR code of the key below',
    byHand: 'Or enter this key by hand, as a time-based one. Show it to no one.',
    open: 'Open it in an app on this device',
    confirmTitle: '2. Enter the code that the app shows',
    firstCode: 'Six-digit code',
    confirm: 'Confirm the app',
    wrongFirstCode:
      'Enter the six digits that the app shows now. If they are refused again, check that your phone sets its clock automatically.',
  },
  passkey: {
    title: 'Passkeys and security keys',
    intro:
      'Your phone, computer or USB key confirms that it is you. It works only on this site, so a fake page cannot steal it.',
    add: 'Add a passkey',
    full: (count: number) => `You can have ${count} passkeys. Remove one to add another.`,
    creating: 'Give the passkey a name. Your browser will then ask where to keep it.',
    name: 'Name of the passkey',
    nameHint: 'So that you can tell it from others, such as “Work laptop”.',
    create: 'Create the passkey',
    use: 'Use a passkey',
    unsupported: 'Passkeys need JavaScript, and a browser that supports them.',
    failed: 'No passkey was used. Try again, and reload the page if you have had it open for long.',
    duplicate: 'This device or key already holds one of your passkeys. Use another.',
    elsewhere: 'Browsers do not allow passkeys on an IP address. To use one, sign in at',
    nowhere:
      'Passkeys cannot be used here: browsers allow them only on an https address with a host name. An administrator can give this service one.',
  },
  codes: {
    title: 'Recovery codes',
    intro: 'If you lose your phone or key, each recovery code stands in for it once.',
    left: (count: number) => `${count} left`,
    few: (count: number) =>
      `You have ${count || 'no'} recovery ${count === 1 ? 'code' : 'codes'} left.`,
    renew: 'Get new recovery codes',
    renewing: 'The codes that you have now will stop working.',
    show: 'Show the new codes',
    shownTitle: 'Your recovery codes',
    once: 'Copy or print them before you leave or reload this page. They cannot be shown again.',
    keep: 'Keep them apart from your phone and your password. Any earlier codes no longer work.',
    kept: 'I have saved them',
  },
  removal: {
    app: 'Remove the authenticator app',
    passkey: (name: string) => `Remove the passkey “${name}”`,
    act: 'Remove',
    last: 'It is your only second factor. Your recovery codes go with it, and your password alone will open this portal.',
    roles: 'Your staff roles will be inactive until you add another.',
    systems: (systems: string) => `Without it you cannot get into ${systems}.`,
  },
};
