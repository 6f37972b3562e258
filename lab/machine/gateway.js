// Serves the mirror over HTTP and HTTPS, and prints a line for each request: client address, status, URL.
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { mirror } from './mirror.js';

const [root, address, key, cert] = process.argv.slice(2);
const answer = mirror({ root, address, registryPort: 5000, log: (line) => process.stdout.write(`${line}\n`) });

http.createServer(answer).listen(80, address);
https.createServer({ key: readFileSync(key), cert: readFileSync(cert) }, answer).listen(443, address);
