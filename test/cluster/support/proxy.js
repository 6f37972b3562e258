// An HTTP proxy on the lab's gateway, which lasts as long as its standard input. It prints its port, and then a line for
// each request. Whatever is asked for, it connects to the gateway alone.
// usage: proxy.js USER:PASSWORD
import http from 'node:http';
import { connect } from 'node:net';

const GATEWAY = '10.214.0.1';
const login = `Basic ${Buffer.from(process.argv[2]).toString('base64')}`;

function admits({ socket, headers, url }) {
  const isKnown = headers['proxy-authorization'] === login;
  console.log(`${socket.remoteAddress} ${isKnown ? 'admitted' : 'refused'} ${url}`);
  return isKnown;
}

const server = http.createServer((request, response) => {
  if (!admits(request)) return response.writeHead(407, { 'proxy-authenticate': 'Basic' }).end();
  const { method, headers, url } = request;
  const onward = http.request({ host: GATEWAY, method, headers, path: new URL(url).pathname });
  onward.on('response', (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
  request.pipe(onward.on('error', () => response.destroy()));
});

server.on('connect', (request, client) => {
  client.on('error', () => client.destroy());
  if (!admits(request)) return client.end('HTTP/1.1 407 Log in\r\n\r\n');
  const onward = connect(443, GATEWAY, () => {
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(onward).pipe(client);
  });
  onward.on('error', () => client.destroy());
});

server.listen(0, GATEWAY, () => console.log(server.address().port));
process.stdin.on('end', () => process.exit()).resume();
