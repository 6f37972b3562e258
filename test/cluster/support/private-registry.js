// The lab's registry behind a login. It also answers as an HTTP proxy, for any name.
import { createServer, request } from 'node:http';

const GATEWAY = '10.214.0.1';
const wanted = `Basic ${Buffer.from(process.env.LOGIN).toString('base64')}`;

const server = createServer((asked, answer) => {
  if (asked.headers.authorization !== wanted)
    return answer.writeHead(401, { 'www-authenticate': 'Basic realm="private"' }).end();
  const { pathname: path } = new URL(asked.url, 'http://any');
  const options = { host: GATEWAY, port: 5000, path, method: asked.method, headers: { accept: asked.headers.accept } };
  request(options, (found) => found.pipe(answer.writeHead(found.statusCode, found.headers))).end();
});
server.listen(0, GATEWAY, () => console.log(`listening at http://${GATEWAY}:${server.address().port}`));
