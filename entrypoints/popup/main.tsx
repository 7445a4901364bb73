import { mount } from '@/components/pages/mount';
import { Popup } from '@/components/pages/popup/popup';

mount(<Popup />);
