/** A file is not what the command needs. The message is for the person who gave it. */
export class UnreadableInputError extends Error {}
