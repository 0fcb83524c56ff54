/** The service cannot start, for a reason that the message gives an operator in full. */
export class StartError extends Error {}
