// What a website programs against. Shipped as `did-logbook/page`.
import type { PageErrorCode } from '../data/error-codes';
import type { JsonObject, JsonValue } from '../data/json';
import type { SignIn } from '../credentials/sign-in';

export type { JsonObject, JsonValue, PageErrorCode, SignIn };

export interface DidWallet {
  connect(): Promise<{ did: string }>;
  /** Never opens a window. Gives `null` while the wallet is locked. */
  getConnection(): Promise<{ did: string } | null>;
  disconnect(): Promise<void>;
  signIn(request: { challenge: string; formats?: SignIn['format'][] }): Promise<SignIn>;
  /** Gives the document back with its proof added. */
  signDocument(request: { document: JsonObject }): Promise<JsonObject>;
  /** With `vc+jwt`, the payload is a credential, and the wallet fills in its issuer. */
  signJwt(request: { payload: JsonObject; type?: 'JWT' | 'vc+jwt' }): Promise<string>;
  witness(request: { log: string }): Promise<{ versionId: string; proof: JsonObject[] }>;
}

export interface DidWalletError extends Error {
  code: PageErrorCode;
}

/** The `detail` of a `did-wallet:announce` event, as in EIP-6963. */
export interface DidWalletAnnouncement {
  info: { uuid: string; name: string; icon: string; rdns: string };
  provider: DidWallet;
}

declare global {
  interface Window {
    didWallet?: DidWallet;
  }
  interface WindowEventMap {
    'did-wallet:announce': CustomEvent<DidWalletAnnouncement>;
  }
}
