import { Popup } from '@/components/popup/popup';
import { mount } from '@/components/mount';

mount(<Popup />);
