/** For every answer: whatever a browser shows from this origin can reach the pages' sessions. */
export function securityHeaders(route = ''): Record<string, string> {
  // The page that browses the API has inline styles, and images in `data:` addresses.
  const looks = /^\/docs(\/|$)/.test(route)
    ? "style-src 'self' 'unsafe-inline'; img-src 'self' data:"
    : "style-src 'self'; img-src 'self'";
  return {
    'content-security-policy':
      `default-src 'none'; ${looks}; script-src 'self'; connect-src 'self'; ` +
      "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    'cross-origin-opener-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
  };
}
