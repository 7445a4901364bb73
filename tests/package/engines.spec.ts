import { base64url, exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect, test } from '../support/browser/fixtures';
import { ODD_SIGNATURES } from '../support/odd-signatures';

/** Runs in each place, with the built library for that place. */
async function verdictsOf([address, cases]) {
  const { verifyJwt, LogbookError } = await import(address);
  const verdicts = {};
  for (const [name, token] of cases) {
    verdicts[name] = await verifyJwt(token).then(
      () => true,
      (error) => (error instanceof LogbookError ? false : String(error)),
    );
  }
  return verdicts;
}

const EXPECTED = Object.fromEntries(ODD_SIGNATURES.map(([name, , holds]) => [name, holds]));

test('Node gives the agreed verdicts on odd Ed25519 signatures', async () => {
  expect(await verdictsOf(['../../dist/index.node.js', ODD_SIGNATURES])).toEqual(EXPECTED);
});

test('so does the browser @firefox', async ({ wallet, site }) => {
  const library = `${site.origin()}/dist/index.js`;
  const { page } = await wallet.open(site.origin());
  expect(await page.evaluate(verdictsOf, [library, ODD_SIGNATURES])).toEqual(EXPECTED);
});

test('the browser loads a rare curve and a rare method with no bundler', async ({
  wallet,
  site,
}) => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const iss = `did:jwk:${base64url.encode(JSON.stringify(await exportJWK(publicKey)))}`;
  const token = await new SignJWT({ iss })
    .setProtectedHeader({ alg: 'ES256', kid: `${iss}#0` })
    .sign(privateKey);
  const { page } = await wallet.open(site.origin());
  const found = await page.evaluate(
    async ([address, jwt]) => {
      const { resolve, verifyJwt } = await import(address);
      const { didResolutionMetadata } = await resolve(`did:ion:EiA${'A'.repeat(43)}`);
      return [(await verifyJwt(jwt)).did, didResolutionMetadata.error];
    },
    [`${site.origin()}/dist/index.js`, token],
  );
  expect(found).toEqual([iss, 'notFound']);
});
