import { request as http } from 'node:http';
import { request as https } from 'node:https';
import { parseStoreUrl } from '../../libs/storage/src/eventstoredb/store-url';

/** Posts to the HTTP interface of the URL's first node, for what the client has no call for. */
export function administer(url: string, path: string, body: object = {}) {
  const { hosts, tls, rootCertificate: ca, credentials } = parseStoreUrl(url, 'The test URL');
  const options = {
    host: hosts[0].address,
    port: hosts[0].port,
    path,
    ca,
    method: 'POST',
    auth: credentials && `${credentials.username}:${credentials.password}`,
    headers: { 'content-type': 'application/json' },
  };
  return new Promise<number | undefined>((resolve, reject) => {
    (tls ? https : http)(options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(JSON.stringify(body));
  });
}
