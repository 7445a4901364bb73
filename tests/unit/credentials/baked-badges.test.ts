import { expect, test } from 'vitest';
import { pngAsText, unbaked } from '../../../lib/credentials/baked-badge';
import { bakedPng, bakedSvg } from '../../support/baked-badges';

const JSON_TEXT = '{"name":"Zoë <&> ]]>"}';
const textOf = (file) => Buffer.from(unbaked(file)).toString();

test.each(
  Object.entries({
    'a PNG': bakedPng(JSON_TEXT),
    'a PNG that a screen passes on': pngAsText(bakedPng(JSON_TEXT)),
    'an SVG': bakedSvg(`<![CDATA[${JSON_TEXT.replace(']]>', ']]]]><![CDATA[>')}]]>`),
    'an SVG with entities': bakedSvg('{&quot;name&quot;:"Zoë &lt;&amp;&gt; ]]&gt;"}'),
  }),
)('a credential is read from %s', (_, file) => expect(textOf(file)).toBe(JSON_TEXT));

test('a token is read from the attribute of an SVG', () =>
  expect(textOf(bakedSvg('', 'verify="a.b.c"'))).toBe('a.b.c'));

test.each([
  [bakedPng(), 'no Open Badge'],
  [bakedPng(JSON_TEXT).subarray(0, 20), 'no Open Badge'],
  ['<svg xmlns="http://www.w3.org/2000/svg"></svg>', 'no Open Badge'],
  [bakedPng(JSON_TEXT, '{}'), 'several credentials'],
])('a picture without exactly one is refused (%#)', (file, words) =>
  expect(() => unbaked(file)).toThrow(words),
);
