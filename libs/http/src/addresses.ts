import { isAddressRange } from '@passledger/bus';
import { isEmail } from 'class-validator';

export function isMailAddress(value: string): boolean {
  // A quoted local part is refused, because it may hold a comma, a space or an angle bracket.
  return !/[\s\p{C}"<>,;]/u.test(value) && isEmail(value, { require_tld: false });
}

/** `/0` is refused, because if everyone is a trusted proxy, any caller can claim any address. */
export function isProxyRange(value: string): boolean {
  return isAddressRange(value) && !/\/0+$/.test(value);
}

/** Some gateways write `192.0.2.7:51008` or `[2001:db8::7]:443` in `X-Forwarded-For`. */
export function withoutPorts(forwardedFor: string): string {
  return forwardedFor
    .split(',')
    .map((hop) => hop.trim().replace(/^(?:\[([^\]]+)\]|([\d.]+))(?::\d{1,5})?$/, '$1$2'))
    .join(', ');
}
