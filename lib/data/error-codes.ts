type InputCode =
  | 'too_large'
  | 'too_deep'
  | 'invalid_encoding'
  | 'invalid_json'
  | 'empty_file'
  | 'wrong_file'
  | 'invalid_key'
  | 'invalid_phrase'
  | 'invalid_address'
  | 'invalid_did'
  | 'invalid_document'
  | 'ambiguous_document';

type LogCode =
  | 'unknown_format'
  | 'invalid_entry'
  | 'invalid_version_id'
  | 'entry_hash_mismatch'
  | 'scid_mismatch'
  | 'invalid_time'
  | 'time_not_increasing'
  | 'time_in_future'
  | 'unknown_parameter'
  | 'missing_parameter'
  | 'invalid_parameter'
  | 'misplaced_parameter'
  | 'unsupported_version'
  | 'key_not_committed'
  | 'invalid_proof'
  | 'unauthorized_key'
  | 'invalid_signature'
  | 'invalid_move'
  | 'entry_after_deactivation'
  | 'invalid_witness_list'
  | 'invalid_witness_file'
  | 'witness_threshold_not_met'
  | 'did_mismatch'
  | 'invalid_patch'
  | 'not_canonical'
  | 'unsupported_feature';

type NetworkCode =
  | 'unsupported_method'
  | 'not_found'
  | 'redirected'
  | 'http_error'
  | 'unreachable'
  | 'timeout'
  | 'address_refused';

type RepositoryCode =
  | 'token_refused'
  | 'token_too_weak'
  | 'rate_limited'
  | 'repository_not_found'
  | 'repository_moved'
  | 'repository_empty'
  | 'wrong_repository'
  | 'branch_not_found'
  | 'branch_protected'
  | 'branch_moved'
  | 'path_blocked';

type VerificationCode =
  | 'invalid_sign_in'
  | 'invalid_jwt'
  | 'wrong_origin'
  | 'wrong_challenge'
  | 'wrong_audience'
  | 'wrong_purpose'
  | 'wrong_signer'
  | 'expired'
  | 'not_yet_valid'
  | 'key_not_listed'
  | 'key_revoked'
  | 'key_expired'
  | 'key_exposed'
  | 'weak_key'
  | 'revoked'
  | 'suspended'
  | 'status_unreachable'
  | 'invalid_status'
  | 'deactivated';

type WalletCode =
  | 'not_set_up'
  | 'already_set_up'
  | 'locked'
  | 'wrong_password'
  | 'weak_password'
  | 'storage_failed'
  | 'damaged'
  | 'newer_data'
  | 'invalid_change'
  | 'stale_change'
  | 'key_not_held'
  | 'clock_behind'
  | 'clock_ahead'
  | 'left_phrase'
  | 'paper_phrase'
  | 'host_unchecked'
  | 'consent_needed'
  | 'not_published'
  | 'no_history'
  | 'draft_pending'
  | 'history_conflict'
  | 'file_conflict'
  | 'not_a_witness'
  | 'private_window'
  | 'invalid_backup'
  | 'internal';

type PasskeyCode =
  | 'no_passkey'
  | 'passkey_exists'
  | 'passkey_unanswered'
  | 'passkey_unsuitable'
  | 'passkey_mismatch'
  | 'passkey_unavailable';

export type PageErrorCode =
  'rejected' | 'invalid_request' | 'busy' | 'unsupported' | 'disconnected';

export type ErrorCode =
  | InputCode
  | LogCode
  | NetworkCode
  | RepositoryCode
  | VerificationCode
  | WalletCode
  | PasskeyCode
  | PageErrorCode;
