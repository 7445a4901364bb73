import { expect, test } from 'vitest';
import { readTypedAddress } from '../../../../lib/did/address/typed-address';
import { didFileUrl, parseLocation } from '../../../../lib/did/address/web-location';

test.for([
  ['example.com', 'example.com', 'https://example.com/.well-known/did.jsonl'],
  [' Example.COM./ ', 'example.com', 'https://example.com/.well-known/did.jsonl'],
  ['example.com:443', 'example.com', 'https://example.com/.well-known/did.jsonl'],
  ['example.com:8443', 'example.com%3A8443', 'https://example.com:8443/.well-known/did.jsonl'],
  [
    'https://Example.com:8443/team/a/',
    'example.com%3A8443:team:a',
    'https://example.com:8443/team/a/did.jsonl',
  ],
  [
    'https://example.com/.well-known/did.jsonl',
    'example.com',
    'https://example.com/.well-known/did.jsonl',
  ],
  ['example.com/Team//a/did.jsonl', 'example.com:Team:a', 'https://example.com/Team/a/did.jsonl'],
  [
    'example.com/~me/a b:c',
    'example.com:%7Eme:a%20b%3Ac',
    'https://example.com/~me/a%20b%3Ac/did.jsonl',
  ],
  [
    'jp納豆.例.jp/用户',
    'xn--jp-cd2fp15c.xn--fsq.jp:%E7%94%A8%E6%88%B7',
    'https://xn--jp-cd2fp15c.xn--fsq.jp/%E7%94%A8%E6%88%B7/did.jsonl',
  ],
  [
    'http://demo.localhost:8080/me',
    'demo.localhost%3A8080:me',
    'http://demo.localhost:8080/me/did.jsonl',
  ],
])('%j', ([typed, tail, url]) => {
  expect(readTypedAddress(typed)).toBe(tail);
  expect(didFileUrl(parseLocation(tail), 'did.jsonl')).toBe(url);
});

test('{SCID} survives in the host and the path', () => {
  expect(readTypedAddress('{SCID}.example.com/dids/{scid}')).toBe('{SCID}.example.com:dids:{SCID}');
});

test.for([
  ['', 'Enter a web address'],
  ['example', 'not a full domain name'],
  ['localhost:8080', 'demo.localhost'],
  ['http://example.com', 'HTTPS'],
  ['ftp://example.com', 'HTTPS'],
  ['192.0.2.1', 'IP address'],
  ['0xc0000201', 'IP address'],
  ['[2001:db8::1]', 'IP address'],
  ['me@example.com', 'email'],
  ['example.com?a=1', 'Remove'],
  ['example.com:team:a', 'not a web address'],
  ['example.com:0', 'port'],
  ['under_score.example.com', 'not a domain name'],
  ['example.com/a%2Fb', 'no slash'],
  ['example.com/100%', 'percent-encoding'],
  ['did:web:example.com', 'not a DID'],
  [`example.com/${'a'.repeat(2000)}`, 'too long'],
])('refuses %j', ([typed, words]) => {
  expect(() => readTypedAddress(typed)).toThrow(
    expect.objectContaining({ code: 'invalid_address', message: expect.stringContaining(words) }),
  );
});
