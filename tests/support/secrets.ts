export const PASSWORD = 'correct horse battery';

// Test vectors of BIP-39, known to everyone.
export const PHRASE = 'legal winner thank year wave sausage worth useful legal winner thank yellow';
export const PAPER_PHRASE =
  'letter advice cage absurd amount doctor acoustic avoid letter advice cage above';
export const THIRD_PHRASE = 'zoo zoo zoo zoo zoo zoo zoo zoo zoo zoo zoo wrong';
