// The lab's registry behind TLS, a client certificate, a header and a login. It lasts as long as its standard input, and
// prints its port, and then a line for each request. Below /v2/by-token it takes the login only at its token service.
// usage: guarded-registry.js '{ "key", "cert", "ca", "login" }'
import http from 'node:http';
import https from 'node:https';

const GATEWAY = '10.214.0.1';
const { login, ...tls } = JSON.parse(process.argv[2]);
const basic = `Basic ${Buffer.from(login).toString('base64')}`;

const server = https.createServer({ ...tls, requestCert: true }, (request, response) => {
  const { method, url, headers } = request;
  const answer = (status, fields) => {
    console.log(`${status} ${url}`);
    return response.writeHead(status, fields);
  };
  if (url.startsWith('/token')) return answer(headers.authorization === basic ? 200 : 403).end('{"token":"granted"}');
  if (headers['x-tenant'] !== 'blue') return answer(400).end();
  const byToken = url.startsWith('/v2/by-token/');
  if (headers.authorization !== (byToken ? 'Bearer granted' : basic)) {
    const challenge = byToken
      ? `Bearer realm="https://${headers.host}/token",service="guarded"`
      : 'Basic realm="guarded"';
    return answer(401, { 'www-authenticate': challenge }).end();
  }
  const path = url.replace('/by-token', '');
  const onward = http.request({
    host: GATEWAY,
    port: 5000,
    method,
    path,
    headers: { accept: headers.accept ?? '*/*' },
  });
  onward.on('response', (reply) => reply.pipe(answer(reply.statusCode, reply.headers)));
  onward.on('error', () => response.destroy()).end();
});

server.listen(0, GATEWAY, () => console.log(server.address().port));
process.stdin.on('end', () => process.exit()).resume();
