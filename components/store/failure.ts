import { LogbookError, messageOf } from '@/lib/data/error';
import { WalletError } from '@/lib/protocol/wallet-client';

export interface Failure {
  code: string;
  message: string;
}

export function failureOf(error: unknown): Failure {
  const isCoded = error instanceof WalletError || error instanceof LogbookError;
  return { code: isCoded ? error.code : 'internal', message: messageOf(error) };
}
