import { crc32, deflateSync } from 'node:zlib';

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  const [length, checksum] = [Buffer.alloc(4), Buffer.alloc(4)];
  length.writeUInt32BE(body.length - 4);
  checksum.writeUInt32BE(crc32(body));
  return Buffer.concat([length, body, checksum]);
}

/** One black pixel. */
export const bakedPng = (...credentials) =>
  Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.from('00000001000000010800000000', 'hex')),
    ...credentials.map((text) => chunk('iTXt', `openbadgecredential\0\0\0\0\0${text}`)),
    chunk('IDAT', deflateSync(Buffer.alloc(2))),
    chunk('IEND', ''),
  ]);

export const bakedSvg = (content, attributes = '') => `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:openbadges="https://purl.imsglobal.org/ob/v3p0">
  <openbadges:credential ${attributes}>${content}</openbadges:credential>
</svg>`;
