/** Every answer gets these, because any script running on this origin could use a session. */
export function securityHeaders(route = ''): Record<string, string> {
  return {
    'content-security-policy': `default-src 'none'; ${allowedTo(route)}; base-uri 'none'; frame-ancestors 'none'`,
    'cross-origin-opener-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
  };
}

function allowedTo(route: string): string {
  const inlineLooks = "style-src 'self' 'unsafe-inline'; img-src 'self' data:";
  // An SVG file can hold script, which would run as ours if someone opened it by itself.
  if (route === '/assets/logo') return `${inlineLooks}; sandbox`;
  // The page that browses the API has inline styles, and images in `data:` addresses.
  const looks = /^\/docs(\/|$)/.test(route) ? inlineLooks : "style-src 'self'; img-src 'self'";
  return `${looks}; script-src 'self'; connect-src 'self'; form-action 'self'`;
}
