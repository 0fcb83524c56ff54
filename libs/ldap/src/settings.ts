export interface LdapSettings {
  readonly host: string;
  readonly publicUrl: string;
  readonly ldap: {
    /** A listener is off if its port is undefined. */
    readonly port: number | undefined;
    readonly tlsPort: number | undefined;
    readonly certFile: string | undefined;
    readonly keyFile: string | undefined;
    readonly baseDn: string;
    readonly maxConnections: number;
    readonly maxConnectionsPerAddress: number;
    readonly idleSeconds: number;
  };
}
