import { isWebAddress } from '@/lib/did/address/typed-address';
import { isTypedDid, type Provided } from '../../primitives/file-field';

/** A DID or a web address, as opposed to the content of a file. */
export function isTypedName(given: Provided): boolean {
  return isTypedDid(given) || (given.fileName === undefined && isWebAddress(given.text));
}
