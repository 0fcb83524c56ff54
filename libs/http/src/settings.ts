export interface HttpSettings {
  readonly publicUrl: string;
  readonly trustedProxies: readonly string[];
  readonly keepAliveSeconds: number;
  readonly securityMailbox: string;
  readonly timeZone: string;
  /** The organisation's brand colour, such as `#7a1f3d`. */
  readonly colour?: string;
  readonly logoFile?: string;
  readonly storeUrl: string | undefined;
}

export const HTTP_SETTINGS = Symbol('HTTP settings');
