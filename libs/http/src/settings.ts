export interface HttpSettings {
  readonly publicUrl: string;
  readonly trustedProxies: readonly string[];
  readonly keepAliveSeconds: number;
  readonly securityMailbox: string;
  readonly timeZone: string;
  readonly storeUrl: string | undefined;
}

export const HTTP_SETTINGS = Symbol('HTTP settings');
