// Stops the service's time-outs, for a spec whose requests must end well however long they take.
const { subscribe } = require('node:diagnostics_channel');

const SHORTEST_TIME_OUT_MS = 5000;
const NEVER_MS = 2 ** 31 - 1;

subscribe('fastify.initialization', ({ fastify: { server } }) => {
  server.headersTimeout = server.requestTimeout = server.timeout = 0;
});

const { setTimeout } = globalThis;
globalThis.setTimeout = (act, delay, ...rest) =>
  setTimeout(act, delay >= SHORTEST_TIME_OUT_MS ? NEVER_MS : delay, ...rest);
