/** The limits that are not settings. The manual states each of them. */
export const LIMITS = {
  messageBytes: 32 * 1024,
  /** The limit after a client has bound. It leaves room for a filter that names 2,000 people. */
  clientMessageBytes: 256 * 1024,
  filterDepth: 32,
  filterParts: 2048,
  dnBytes: 1024,
  requestsInFlight: 8,
  groupMembers: 100_000,
  handshakeSeconds: 10,
  /** Lines in the service's log in a minute, for connections without a key. */
  refusalLinesPerAddress: 20,
  refusalLines: 200,
} as const;
