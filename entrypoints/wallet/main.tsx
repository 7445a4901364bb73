import { WalletTab } from '@/components/tab/wallet-tab';
import { mount } from '@/components/mount';

mount(<WalletTab />);
