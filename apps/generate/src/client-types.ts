import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { OpenAPIObject } from '@nestjs/swagger';
import { readSettings, startService } from '@passledger/server';
import { pino } from 'pino';
import { EVENT_DATA_FILE, printEventData } from './print-event-data';
import { printTypes, TYPES_FILE } from './print-types';

/** Starts a throw-away service, so that the developer's own settings and data are not touched. */
async function servedDocument(dataDir: string): Promise<OpenAPIObject> {
  const settings = readSettings({ PASSLEDGER_DATA_DIR: dataDir, PASSLEDGER_PORT: '0' });
  const logger = pino({ level: 'error' });
  const service = await startService(settings, { logger });
  try {
    const answer = await fetch(`${service.url}/openapi.json`);
    if (!answer.ok) throw new Error(`/openapi.json answered ${answer.status}.`);
    return (await answer.json()) as OpenAPIObject;
  } finally {
    await service.stop();
  }
}

async function main(): Promise<void> {
  const dataDir = await mkdtemp(join(tmpdir(), 'passledger-types-'));
  const document = await servedDocument(dataDir).finally(() => rm(dataDir, { recursive: true }));
  await writeFile(TYPES_FILE, printTypes(document));
  await writeFile(EVENT_DATA_FILE, printEventData('.'));
  console.log(`Wrote ${TYPES_FILE} and ${EVENT_DATA_FILE}.`);
}

void main();
