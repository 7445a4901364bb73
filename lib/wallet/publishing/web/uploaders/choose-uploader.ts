import type { WebLocation } from '../../../../did/address/web-location';
import type { Exchange } from '../../../../network/exchange';
import { gitHubUploader } from './github/github-uploader';
import { registryUploader } from './registry';
import type { UploadTarget } from './upload-targets';
import type { Uploader } from './uploader';
import { webDavUploader } from './webdav';

/** `exchange` is called for each step that is to have its own deadline. */
export function uploaderFor(
  target: UploadTarget,
  location: WebLocation,
  exchange: () => Exchange,
): Uploader {
  switch (target.protocol) {
    case 'webdav':
      return webDavUploader(target, location, exchange);
    case 'registry':
      return registryUploader(target, exchange);
    case 'github':
      return gitHubUploader(target, location, exchange);
  }
}
