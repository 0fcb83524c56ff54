/** What any form may have to say about whether it was sent. */
export const englishForms = {
  notSent: 'Your form was not sent.',
  signInFirst: 'Your session had ended, so nothing was done. Sign in, and then send it again.',
  restored: 'Your text is back below, without passwords or answers. Check it, and send it again.',
  secretShown:
    'This was shown once, and cannot be shown again. If you did not keep it, get a new one.',
  lost: {
    title: 'The text of your form is no longer kept',
    text: 'The form was not sent when your session ended. Unless you have sent it since, open it and fill it in again.',
  },
  unknown: {
    title: 'The outcome is not known yet',
    text: 'Your form arrived, but it is still being handled or was interrupted. Reload this page in a moment. If nothing changes, check whether it took effect before you fill it in again.',
  },
  gone: {
    title: 'This page is no longer kept',
    text: 'The answer to a form is kept only for the session that sent it. Nothing was done again.',
  },
};
