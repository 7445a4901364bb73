import { mount } from '@/components/pages/mount';
import { WalletTab } from '@/components/pages/tab/wallet-tab';

mount(<WalletTab />);
