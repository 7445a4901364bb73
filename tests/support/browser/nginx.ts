import { execFileSync, spawn } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from '@playwright/test';
import { judge } from '../other-implementations/didwebvh-ts';

export const NGINX_NAMES = ['alice.test', 'moved.test', 'watcher.test', 'alice.localhost'];
export const UPLOADER = { 'User name': 'alice', 'Password or token': 'pässword: with all sorts' };

const webDav = (folder) => `
      location / {
        add_header Access-Control-Allow-Origin * always;
        dav_methods PUT MKCOL;
        limit_except GET { auth_basic uploads; auth_basic_user_file ${folder}/users; }
      }
      location /no-cors/ {}
      location /redirects/ { return 301 /elsewhere/; }
      location = /working/log { return 202; }
      location = /broken/log { return 503; }`;

const configuration = (folder, { port, plainPort }, locations) => `
  daemon off;
  ${process.getuid() === 0 ? 'user root;' : ''}
  pid ${folder}/pid;
  events {}
  http {
    log_format requests '$request_method $host$request_uri $status';
    access_log ${folder}/requests requests;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${folder}/temp;`).join(' ')}
    server {
      listen 127.0.0.1:${port} ssl;
      listen 127.0.0.1:${plainPort};
      ssl_certificate ${folder}/cert.pem;
      ssl_certificate_key ${folder}/key.pem;
      root ${folder}/www/$host;
      ${locations}
    }
  }`;

function writeUsers(folder, password) {
  const hash = createHash('sha1').update(password).digest('base64');
  writeFileSync(join(folder, 'users'), `${UPLOADER['User name']}:{SHA}${hash}\n`);
}

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Debian's nginx on loopback, with TLS. By default it has WebDAV, under a few `.test` names. */
export async function startNginx(folder, names = NGINX_NAMES, locations = webDav(folder)) {
  for (const name of names) mkdirSync(join(folder, 'www', name), { recursive: true });
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=test -addext';
  execFileSync(
    'openssl',
    [...request.split(' '), `subjectAltName=${names.map((name) => `DNS:${name}`)}`],
    { cwd: folder, stdio: 'ignore' },
  );
  const ca = readFileSync(join(folder, 'cert.pem'));
  const publicKey = new X509Certificate(ca).publicKey.export({ type: 'spki', format: 'der' });
  const port = await freePort();
  let plainPort = port;
  while (plainPort === port) plainPort = await freePort();
  writeUsers(folder, UPLOADER['Password or token']);
  writeFileSync(join(folder, 'nginx.conf'), configuration(folder, { port, plainPort }, locations));
  const child = spawn(process.env.LOGBOOK_NGINX ?? '/usr/sbin/nginx', [
    '-e',
    join(folder, 'errors'),
    '-c',
    join(folder, 'nginx.conf'),
  ]);
  await expect.poll(() => existsSync(join(folder, 'pid'))).toBe(true);

  /** `place` is a name and a path, such as `alice.test/team/did.jsonl`. */
  async function served(place) {
    const [host, ...path] = place.split('/');
    const options = {
      host: '127.0.0.1',
      port,
      servername: host,
      headers: { host },
      path: `/${path.join('/')}`,
      ca,
      agent: false,
    };
    const [response] = await once(get(options), 'response');
    const body = await text(response);
    return response.statusCode === 200 ? body : undefined;
  }

  return {
    port,
    /** For names under `.localhost`, which the demo site can resolve. */
    plainPort,
    names,
    browserArgs: [
      `--ignore-certificate-errors-spki-list=${createHash('sha256').update(publicKey).digest('base64')}`,
    ],
    served,
    /** What didwebvh-ts makes of the files that are served from a folder. */
    judged: async (place) =>
      judge(await served(`${place}/did.jsonl`), await served(`${place}/did-witness.json`)),
    put(place, content) {
      mkdirSync(dirname(join(folder, 'www', place)), { recursive: true });
      writeFileSync(join(folder, 'www', place), content);
    },
    /** Uploads then take this password, and not the old one. */
    setPassword: (fresh) => writeUsers(folder, fresh),
    requests: () => readFileSync(join(folder, 'requests'), 'utf8').trim().split('\n'),
    async stop() {
      child.kill();
      await once(child, 'exit');
    },
  };
}
