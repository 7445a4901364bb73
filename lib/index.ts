// The package's root export. Outsiders program against these names.

export { LogbookError, type Problem } from './data/error';
export type { ErrorCode } from './data/error-codes';
export type { JsonObject, JsonValue } from './data/json';
export type { DidDocument } from './did/document/document';
export type { SignIn } from './credentials/sign-in';
export type { Format } from './did/log/version';
export type { Store } from './resolver/cache/store';
export { dereference, type DereferencingResult } from './lookup/dereference';
export type { Network, ResolveOptions } from './resolver/options';
export { followMoves } from './verifier/follow-moves';
export type { Judging } from './verifier/signers/judge';
export type { Lookup } from './network/name-lookup';

export type { DidResolutionResult } from './resolver/resolution';
export { getResolver, resolve, type ResolverRegistry } from './resolver/resolve';
export type { Checked, Signed } from './verifier/signature';
export { verifyDocument, type DocumentSigners } from './verifier/verify-document';
export { verifyHistory, type HistoryOptions, type Verdict } from './resolver/verify-history';
export { verifyJwt, type JwtOptions, type SignedToken } from './verifier/verify-jwt';
export { verifySignIn, type SignInOptions } from './verifier/verify-sign-in';

export type { SidetreeResult } from './methods/sidetree/compile';
export { compileOperations } from './methods/sidetree/load-compiler';
export { HistoryCache } from './resolver/cache/history-cache';
